#include <fmt/format.h>

#include <algorithm>

#include "reports/content/lot_sections.hpp"
#include "reports/content/study_sections.hpp"

namespace lcdqc::reports {
namespace {

using namespace gauge;
using fmt::format;

std::string title_of(const Say& say, Statistic statistic) {
    const std::array titles{say("Miss rate", "漏判率"), say("False-alarm rate", "誤判率"),
                            say("Effectiveness", "有效性"), std::string("Kappa")};
    return titles.at(static_cast<std::size_t>(statistic));
}

std::string counted(const Rate& rate) {
    return format("{} / {}", rate.count, rate.of);
}

std::string reason_of(const StudyView& view) {
    const auto& say = view.say;
    std::vector<std::string> missed;
    std::vector<std::string> unproved;
    std::vector<std::string> wide;
    for (const auto& criterion : criteria_of(view.analysis.all)) {
        if (criterion.showing() != Showing::proved) {
            (criterion.showing() == Showing::met ? unproved : missed).push_back(title_of(say, criterion.statistic));
        }
    }
    for (const auto& capability : view.analysis.capabilities) {
        const auto title = view.title(capability.quantity);
        const auto name = title.substr(0, say.language == Language::english ? title.find(',') : title.find(' '));
        if (capability.outcome() != Outcome::qualified) {
            capability.outcome() == Outcome::failed ? missed.push_back(name + " R&R") : wide.push_back(name);
        }
    }
    std::string text;
    const auto add = [&](const std::string& lead, const std::vector<std::string>& names) {
        if (!names.empty()) {
            text += (text.empty() ? "" : say(" ", "")) + lead + listed(say, names) + say(".", "。");
        }
    };
    add(say("Outside its limit: ", "超出界限："), missed);
    add(say("Within its limit, but with too few decisions to prove it: ", "符合界限，但判定次數不足以證實："),
        unproved);
    add(say("Gauge R&R between 10 and 30 % of the tolerance: ", "量具 R&R 介於公差的 10 % 至 30 %："), wide);
    return text.empty() ? say("Every figure is within its limit, and so is its confidence bound.",
                              "各項指標及其信賴界限均符合規定。")
                        : text;
}

Section facts_of(const Logged<Study>& entry, const StudyView& view) {
    const auto& say = view.say;
    const auto& study = entry.value;
    const auto& all = view.analysis.all;
    const std::array origins{
        say("on the bench", "於測試台實測"), say("from capture folders", "取自影像資料夾"),
        say(format("on the virtual bench, seed {}", study.seed), format("虛擬測試台，種子 {}", study.seed))};
    return {
        say("Study", "分析資料"),
        Facts{{{say("Module", "型號"), study.module},
               {say("Standard", "檢驗標準"), study.standard},
               {say("Entry", "紀錄編號"), entry.id},
               {say("Completed", "完成時間"), lots::local_text(entry.at)},
               {say("Run by", "執行人"), entry.by},
               {say("Operators", "操作人員"), listed(say, study.operators)},
               {say("References", "參考樣品"), format(fmt::runtime(say("{} good, {} bad", "良品 {} 件，不良品 {} 件")),
                                                      all.units_alarmed.of, all.units_missed.of)},
               {say("Tested", "量測方式"), origins.at(static_cast<std::size_t>(study.origin))},
               {say("Decisions", "判定次數"), all.misses.of + all.false_alarms.of},
               {say("Retakes, apart", "重拍（另計）"), view.analysis.retakes.count},
               {say("Golden sample", "標準樣品"), study.golden.substr(0, 16)},
               {say("Pixel", "像素尺寸"), format("{:.4f} mm", study.pixel_mm)}}}};
}

Section agreement_of(const StudyView& view) {
    const auto& say = view.say;
    Table table{{{say("Figure", "指標"), 1.4},
                 {say("Count", "次數")},
                 {say("Estimate", "估計值")},
                 {say("95 % bounds", "95 % 信賴界限"), 1.5},
                 {say("Limit", "界限")},
                 {say("Result", "結果"), 1.4}}};
    const std::array results{Cell(say("proved", "已證實"), Tone::good),
                             Cell(say("met, not proved", "符合，未證實"), Tone::caution),
                             Cell(say("missed", "不符合"), Tone::bad)};
    for (const auto& criterion : criteria_of(view.analysis.all)) {
        const auto& [statistic, rate, value, bounds, limit, bound] = criterion;
        table.rows.push_back(
            {title_of(say, statistic), or_dash(rate ? counted(*rate) : ""),
             rate ? percent(value, 2) : format("{:.3f}", value),
             rate ? format("{:.2f} – {}", 100 * bounds.low, percent(bounds.high, 2))
                  : format("{:.3f} – {:.3f}", bounds.low, bounds.high),
             (bound == Bound::at_most ? "≤ " : "≥ ") + (rate ? percent(limit, 0) : format("{:g}", limit)),
             results.at(static_cast<std::size_t>(criterion.showing()))});
    }
    return {say("Attribute agreement", "計數型一致性"), std::move(table),
            say("Misses and false alarms count decisions. Effectiveness counts the units whose every decision was "
                "right. The bounds are exact (Clopper-Pearson).",
                "漏判與誤判以判定次數計；有效性以每次判定皆正確的件數計。信賴界限採精確法（Clopper-Pearson）。")};
}

Section notes_of(const StudyView& view) {
    const auto& say = view.say;
    const auto& analysis = view.analysis;
    const auto& missed = analysis.all.units_missed;
    Notes notes;
    const auto add = [&](Tone tone, const char* english, const char* chinese, const auto&... values) {
        notes.lines.emplace_back(format(fmt::runtime(say(english, chinese)), values...), tone);
    };
    add(Tone::plain,
        "Seatings of one unit are not independent. Counted in units, {} bad ones ever passed: under {} at 95 % bounds.",
        "同一樣品的各次判定並非獨立。以件數計，曾漏判的不良品為 {}，95 % 信賴上限 {}。", counted(missed),
        percent(missed.bounds().high, 1));
    if (const int marginal = analysis.all.effectiveness.of - analysis.clear.effectiveness.of; marginal > 0) {
        add(analysis.clear.misses.count > 0 ? Tone::bad : Tone::plain,
            "References within the measuring uncertainty of a limit: {}. Without them, {} misses and {} false alarms.",
            "落在界限量測不確定度內的臨界樣品：{} 件。不計臨界樣品時，漏判 {}，誤判 {}。", marginal,
            counted(analysis.clear.misses), counted(analysis.clear.false_alarms));
    }
    if (analysis.other_items.count > 0) {
        add(Tone::caution, "Bad units that were failed, but not for their known item: {} decisions.",
            "判為不合格但項目與已知不符：{} 次。", counted(analysis.other_items));
    }
    if (view.study.operators.size() == 1) {
        add(Tone::caution, "One operator seated every unit, so reproducibility between operators is not measured.",
            "僅一位人員操作，未評估人員間的再現性。");
    }
    std::vector<std::string> unmeasured;
    for (const auto& [quantity, tolerance] : view.study.tolerances) {
        if (std::ranges::count(analysis.capabilities, quantity, &Capability::quantity) == 0) {
            unmeasured.push_back(view.title(quantity));
        }
    }
    if (!unmeasured.empty()) {
        add(Tone::caution, "No gauge R&R, since fewer than two units showed it every time: {}.",
            "每次皆可量得的樣品不足兩件，未做量具 R&R：{}。", format("{}", fmt::join(unmeasured, say("; ", "；"))));
    }
    if (!view.study.not_judged.empty()) {
        add(Tone::caution, "This camera cannot judge these items, and the study says nothing for them: {}.",
            "此相機無法判定下列項目，本分析不涵蓋：{}。", format("{}", fmt::join(view.study.not_judged, ", ")));
    }
    return {say("Points to note", "注意事項"), std::move(notes)};
}

void add_disagreements(Sections& sections, const StudyView& view) {
    const auto& say = view.say;
    Table table{{{say("Serial", "序號")},
                 {say("Error", "錯誤")},
                 {say("Wrong", "錯誤次數"), 0.8},
                 {say("Flagged marginal", "標示為臨界"), 1.3},
                 {say("In the band", "臨界樣品")},
                 {say("Note", "備註"), 3}}};
    for (const auto& [index, wrong, flagged] : view.analysis.disagreements) {
        const auto& unit = view.study.references.at(index);
        table.rows.push_back(
            {unit.serial,
             unit.good ? Cell(say("false alarm", "誤判"), Tone::caution) : Cell(say("miss", "漏判"), Tone::bad),
             counted(wrong), flagged, unit.marginal ? say("yes", "是") : say("no", "否"), unit.note});
    }
    if (!table.rows.empty()) {
        sections.push_back({say("Wrong decisions", "判定錯誤的樣品"), std::move(table)});
    }
}

void add_operators(Sections& sections, const StudyView& view) {
    const auto& say = view.say;
    Table table{{{say("Operator", "人員")},
                 {say("Misses", "漏判")},
                 {say("False alarms", "誤判")},
                 {title_of(say, Statistic::effectiveness)},
                 {title_of(say, Statistic::kappa)}}};
    for (const auto& own : view.analysis.by_operator) {
        table.rows.push_back({view.study.operators.at(table.rows.size()), counted(own.misses),
                              counted(own.false_alarms), counted(own.effectiveness), decimal(own.kappa(), 3)});
    }
    if (table.rows.size() > 1) {
        sections.push_back({say("By operator", "各人員結果"), std::move(table)});
    }
}

}  // namespace

std::string percent(double share, int places) {
    return format("{:.{}f} %", 100 * share, places);
}

Cell word_for(const Say& say, Outcome outcome) {
    const std::array words{Cell(say("qualified", "合格"), Tone::good),
                           Cell(say("conditional", "有條件合格"), Tone::caution),
                           Cell(say("failed", "不合格"), Tone::bad)};
    return words.at(static_cast<std::size_t>(outcome));
}

Document study_report(const Logged<Study>& study, const Letterhead& letterhead) {
    const StudyView view{study.value, {letterhead.language}};
    const auto& say = view.say;
    Document report{.letterhead = letterhead,
                    .title = say("Gauge study", "量測系統分析報告"),
                    .subject = study.value.module,
                    .verdict = word_for(say, study.value.outcome),
                    .reason = reason_of(view),
                    .sections = {facts_of(study, view), agreement_of(view)}};
    std::ranges::transform(report.verdict.text, report.verdict.text.begin(),
                           [](unsigned char letter) { return std::toupper(letter); });
    add_capability(report.sections, view);
    report.sections.push_back(notes_of(view));
    report.sections.push_back({say("Signatures", "簽核"), Signatures{{{say("Quality engineer", "品保工程師"), study.by},
                                                                      {say("Approved by", "核准"), ""}},
                                                                     say("Signature and date", "簽名／日期")}});
    for (const auto add : {add_disagreements, add_operators, add_bias, add_detection, add_anova, add_references}) {
        add(report.sections, view);
    }
    return report;
}

}  // namespace lcdqc::reports
