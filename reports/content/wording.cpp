#include "reports/content/wording.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <span>

#include "inspection/lots/checklist.hpp"

namespace lcdqc::reports {
namespace {

using fmt::format;
using namespace lots;

struct Word {
    const char* english;
    const char* chinese;
    Tone tone = Tone::plain;
};

template <typename Enum>
Cell pick(const Say& say, Enum value, std::initializer_list<Word> words) {
    const auto& word = std::data(words)[static_cast<std::size_t>(value)];
    return {say(word.english, word.chinese), word.tone};
}

/// The names that programs use for electrical findings and measured quantities.
std::string spoken(const Say& say, std::string name) {
    static const std::map<std::string, std::string> chinese{{"supply-current", "消耗電流"},
                                                            {"backlight-voltage", "背光電壓"},
                                                            {"backlight-current", "背光電流"},
                                                            {"drive-voltage", "驅動電壓"},
                                                            {"read-back", "資料讀回"},
                                                            {"supply-range", "電源範圍"},
                                                            {"keys", "按鍵"},
                                                            {"brightness-steps", "亮度階數"},
                                                            {"diameter", "直徑"},
                                                            {"length", "長度"},
                                                            {"width", "寬度"},
                                                            {"count", "數量"},
                                                            {"spacing", "間距"},
                                                            {"uniformity", "均勻度"},
                                                            {"contrast ratio", "對比"},
                                                            {"blotch", "亮度差"},
                                                            {"characters", "字元數"},
                                                            {"colour difference", "色差"},
                                                            {"grey step", "灰階間距"},
                                                            {"reacting dots", "有反應點數"},
                                                            {"swing drift", "亮暗差偏移"},
                                                            {"current", "電流"},
                                                            {"voltage", "電壓"},
                                                            {"brightness", "亮度"},
                                                            {"dots", "點數"},
                                                            {"crosstalk", "串擾"},
                                                            {"", "未註明"}};
    const auto found = chinese.find(name);
    std::ranges::replace(name, '-', ' ');
    return say(name.empty() ? "not stated" : name, found != chinese.end() ? found->second : name);
}

std::string class_count(const Say& say, const Opening& terms, const Tally& tally, Level level) {
    const auto& plan = terms.of(level).plan;
    const auto& own = tally.of(level);
    const int seen = std::min(tally.inspected, plan.n);
    const auto units = listed(say, own.serials);
    const int most = plan.re - 1;
    return say(format("{} {} found in {}, {} allowed{}", own.found, name_of(level), seen, most,
                      units.empty() ? "" : " (" + units + ")"),
               format("{} 件中發現{} {} 件，允收 {} 件{}", seen, word_for(say, level), own.found, most,
                      units.empty() ? "" : "（" + units + "）"));
}

std::string production_reason(const Say& say, const Opening& terms, const Tally& tally) {
    const int passed = tally.inspected - tally.failed;
    const double yield = tally.inspected > 0 ? 100.0 * passed / tally.inspected : 0;
    return say(format("{} of {} units tested; {} passed first time ({:.1f} %). Only passed serials ship.",
                      tally.inspected, terms.size, passed, yield),
               format("已全檢 {} / {} 件，一次通過 {} 件（直通率 {:.1f} %）。僅合格序號可出貨。", tally.inspected,
                      terms.size, passed, yield));
}

std::string inspection_reason(const Say& say, const Lot& lot, const Tally& tally) {
    const auto& terms = lot.terms();
    if (terms.mode == Mode::production) {
        return production_reason(say, terms, tally);
    }
    if (terms.mode == Mode::past) {
        return say("Taken from a sheet of past lots.", "由歷史批次表匯入。");
    }
    std::vector<std::string> parts;
    if (!lot.closing()) {
        parts.push_back(say(format("{} of {} inspected", tally.inspected, terms.sample_size()),
                            format("已檢驗 {} / {} 件", tally.inspected, terms.sample_size())));
    }
    const bool rejected = lot.closing() && lot.closing()->state == State::rejected;
    for (const auto level : {Level::major, Level::minor}) {
        if (tally.inspected > 0 && (!rejected || tally.of(level).outcome == sampling::Outcome::rejected)) {
            parts.push_back(class_count(say, terms, tally, level));
        }
    }
    if (const auto late = listed(say, tally.late_majors); !late.empty()) {
        parts.push_back(say(format("a major defect was found beyond the major sample ({})", late),
                            format("於主要缺點樣本之外發現主要缺點（{}）", late)));
    }
    return format("{}{}", fmt::join(parts, say("; ", "；")), say(".", "。"));
}

}  // namespace

Cell word_for(const Say& say, State state) {
    return pick(say, state,
                {{"Open, not decided", "檢驗中，尚未判定", Tone::faint},
                 {"Accepted", "允收", Tone::good},
                 {"Rejected", "拒收", Tone::bad},
                 {"On hold", "暫扣待判", Tone::caution},
                 {"Released", "特採放行", Tone::caution},
                 {"Void", "作廢", Tone::faint}});
}

Cell word_for(const Say& say, Verdict verdict) {
    return pick(say, verdict,
                {{"pass", "合格"},
                 {"minor", "次要缺點", Tone::caution},
                 {"major", "主要缺點", Tone::bad},
                 {"retake", "重拍", Tone::faint}});
}

Cell word_for(const Say& say, sampling::Outcome outcome) {
    return pick(say, outcome,
                {{"undecided", "未判定", Tone::faint},
                 {"accept", "允收", Tone::good},
                 {"accept, above Ac", "允收（超過 Ac）", Tone::caution},
                 {"reject", "拒收", Tone::bad}});
}

std::string word_for(const Say& say, Level level) {
    return pick(say, level, {{"Minor", "次要缺點"}, {"Major", "主要缺點"}}).text;
}

std::string word_for(const Say& say, sampling::Severity severity) {
    return pick(say, severity, {{"normal", "正常檢驗"}, {"tightened", "加嚴檢驗"}, {"reduced", "減量檢驗"}}).text;
}

std::string judge_of(const Say& say, const UnitTest& test) {
    return test.photographs.empty() ? pick(say, test.judge, {{"camera", "相機"}, {"person", "人工"}}).text
                                    : say("photograph", "照片");
}

std::string word_for(const Say& say, Occasion occasion) {
    return pick(say, occasion,
                {{"first test", "初測"},
                 {"after cleaning", "清潔後重拍"},
                 {"retest", "複測"},
                 {"after reliability test", "可靠度試驗後"}})
        .text;
}

std::string item_title(const Say& say, const Standard& standard, const std::string& item) {
    const auto check = check_named(standard, item);
    if (!check) {
        return spoken(say, item);
    }
    const bool numbered = std::isdigit(static_cast<unsigned char>(item.front())) != 0;
    return (numbered ? item + " " : "") + say(check->title, check->title_zh);
}

std::string measured(const Say& say, const Finding& finding) {
    const auto& measure = finding.measure;
    auto text = (measure.quantity == measure.unit ? "" : spoken(say, measure.quantity) + " ") + value_text(measure);
    if (finding.length_mm && finding.width_mm) {
        const auto length = format(", {} {:.2f} mm", spoken(say, "length"), *finding.length_mm);
        const auto width = format(", {} {:.3f} mm", spoken(say, "width"), *finding.width_mm);
        text += (measure.quantity == "length" ? "" : length) + (measure.quantity == "width" ? "" : width);
    } else if (finding.diameter_mm && measure.quantity != "diameter") {
        text += format(" (φ {:.2f} mm)", *finding.diameter_mm);
    }
    return text;
}

std::string allowed(const Say& say, const Measure& measure) {
    return say(limit_text(measure), (measure.bound == Bound::at_most ? "≤ " : "≥ ") +
                                        value_text({.value = measure.limit, .unit = measure.unit}));
}

std::string listed(const Say& say, const std::vector<std::string>& names, std::size_t at_most) {
    const auto shown = std::span(names).first(std::min(at_most, names.size()));
    const auto text = format("{}", fmt::join(shown, say(", ", "、")));
    return shown.size() == names.size()
               ? text
               : text + say(format(" and {} more", names.size() - shown.size()), format(" 等 {} 件", names.size()));
}

std::string grounds_text(const Say& say, const sampling::Grounds& grounds) {
    using enum sampling::Cause;
    const auto lots = listed(say, grounds.lots);
    switch (grounds.cause) {
        case start: return say("no switching rule has applied", "尚未觸發任何轉換規則");
        case two_of_five:
            return say(format("2 lots of 5 or fewer were rejected ({})", lots),
                       format("連續 5 批內有 2 批拒收（{}）", lots));
        case five_accepted:
            return say(format("5 lots in a row were accepted on tightened inspection ({})", lots),
                       format("加嚴檢驗連續 5 批允收（{}）", lots));
        case five_rejected:
            return say(format("5 lots were rejected on tightened inspection ({})", lots),
                       format("加嚴檢驗累計 5 批拒收（{}）", lots));
        case reduced_failed:
            return say(format("lot {} was above Ac on reduced inspection", lots),
                       format("批號 {} 於減量檢驗時超過 Ac", lots));
        case ordered:
            return say(format("ordered by {}: {}", grounds.by, grounds.reason),
                       format("{} 指示：{}", grounds.by, grounds.reason));
        case resubmitted: return say("a resubmitted lot is never on reduced inspection", "再送驗批不採減量檢驗");
    }
    return "";
}

std::string reason_for(const Say& say, const Lot& lot, const Tally& tally) {
    auto inspection = inspection_reason(say, lot, tally);
    const auto ruling = lot.ruling();
    if (!ruling || ruling->act == Act::reopen) {
        return inspection;
    }
    const auto& by = ruling.entry->by;
    if (!lot.closing()) {
        return say(format("Voided by {}: {}", by, ruling->reason), format("由 {} 作廢：{}", by, ruling->reason));
    }
    const auto now = word_for(say, lot.state()).text;
    const auto then = word_for(say, lot.closing()->state).text;
    const bool concession = lot.state() == State::released && lot.closing()->state == State::rejected;
    return say(format("{}{} by {}: \"{}\". {} at inspection: {}", lot.state() == State::hold ? "Put on hold" : now,
                      concession ? " on concession" : "", by, ruling->reason, then, inspection),
               format("由 {} {}：「{}」。檢驗判定為{}：{}", by, now, ruling->reason, then, inspection));
}

}  // namespace lcdqc::reports
