#include "reports/content/voucher_sections.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "reports/content/check_content.hpp"
#include "reports/content/study_content.hpp"

namespace lcdqc::reports {
namespace {

using namespace gauge;
using fmt::format;
using lots::local_text;
using nlohmann::json;

template <typename Value>
Cell ids_of(const Say& say, const std::vector<Vouchers::Used<Value>>& used) {
    std::vector<std::string> ids;
    ids.reserve(used.size());
    for (const auto& one : used) {
        ids.push_back(one.entry.id);
    }
    return ids.empty() ? Cell(say("none", "無"), Tone::caution) : Cell(listed(say, ids, 3));
}

template <typename Value, typename Form>
json list_of(const std::vector<Vouchers::Used<Value>>& used, Form form) {
    auto list = json::array();
    for (const auto& one : used) {
        list.emplace_back(form(one.entry))["tests"] = one.tests;
    }
    return list;
}

}  // namespace

void add_voucher_facts(Facts& facts, const LotView& view) {
    const auto& vouchers = view.dossier.vouchers;
    if (vouchers.tests > 0) {
        facts.pairs.emplace_back(view.say("Shift check", "開班點檢"), ids_of(view.say, vouchers.checks));
        facts.pairs.emplace_back(view.say("Gauge study", "量測系統分析"), ids_of(view.say, vouchers.studies));
    }
}

void note_vouchers(Notes& notes, const LotView& view) {
    const auto& say = view.say;
    const auto& vouchers = view.dossier.vouchers;
    const auto note = [&](int tests, Tone tone, const std::string& english, const std::string& chinese) {
        if (tests > 0) {
            notes.lines.emplace_back(say(format("{} of the camera's {} tests {}", tests, vouchers.tests, english),
                                         format("相機 {} 次測試中有 {} 次{}", vouchers.tests, tests, chinese)),
                                     tone);
        }
    };
    if (vouchers.tests > 0 && vouchers.unchecked == vouchers.tests && vouchers.unstudied == vouchers.tests) {
        notes.lines.emplace_back(say("The camera ran under no start-of-shift check and no gauge study",
                                     "相機未經開班點檢，亦未做量測系統分析"),
                                 Tone::caution);
    } else {
        note(vouchers.unchecked, Tone::caution, "ran under no start-of-shift check", "未經開班點檢");
        note(vouchers.unstudied, Tone::caution, "ran under no gauge study", "未經量測系統分析");
    }
    for (const auto& [waiver, tests] : vouchers.waivers) {
        note(tests, Tone::caution, format("ran under a waiver of the check by {}: {}", waiver.by, waiver.value.reason),
             format("由 {} 核准放行點檢：{}", waiver.by, waiver.value.reason));
    }
    for (const auto& [check, tests] : vouchers.failed_next) {
        const auto why = shortfalls_text(say, check.value);
        note(tests, Tone::bad, format("were followed by a failed check at {}: {}", local_text(check.at), why),
             format("，其後 {} 的點檢不合格：{}", local_text(check.at), why));
    }
    for (const auto& [study, tests] : vouchers.studies) {
        note(study.value.outcome == Outcome::failed ? tests : 0, Tone::bad, "ran under a gauge study that failed",
             "所依據的量測系統分析不合格");
    }
    note(vouchers.by_other_golden, Tone::caution, "used another golden sample than their check did",
         "所用標準樣品與點檢時不同");
}

void add_vouchers(Sections& sections, const LotView& view) {
    const auto& say = view.say;
    const auto& vouchers = view.dossier.vouchers;
    Table table{{{say("What", "類別"), 1.25},
                 {say("Entry", "紀錄編號"), 2.4},
                 {say("Recorded", "記錄"), 2},
                 {say("Result", "結果"), 1.25},
                 {say("Detail", "內容"), 2.45},
                 {say("Tests", "測試數"), 0.75}}};
    const auto add = [&](const std::string& what, const auto& used, const Cell& result, const std::string& detail) {
        table.rows.push_back(
            {what, used.entry.id, local_text(used.entry.at) + "\n" + used.entry.by, result, detail, used.tests});
    };
    for (const auto& used : vouchers.checks) {
        const auto& check = used.entry.value;
        add(say("Shift check", "開班點檢"), used, word_for(say, check),
            check.passed() ? drift_text(say, check.drift) : shortfalls_text(say, check));
    }
    for (const auto& used : vouchers.waivers) {
        add(say("Waiver", "主管放行"), used, {say("waived", "已放行"), Tone::caution}, used.entry.value.reason);
    }
    for (const auto& used : vouchers.studies) {
        const auto& study = used.entry.value;
        add(say("Gauge study", "量測系統分析"), used, word_for(say, study.outcome),
            format(fmt::runtime(say("{} reference units, {} seatings", "參考樣品 {} 件，共量測 {} 次")),
                   study.references.size(), study.runs.size()));
    }
    if (!table.rows.empty()) {
        sections.push_back({say("The station's checks and studies", "本站點檢與量測系統分析"), std::move(table)});
    }
}

json vouchers_json(const Vouchers& vouchers) {
    const auto check = [](const Logged<ShiftCheck>& one) { return check_json(one); };
    return {{"checks", list_of(vouchers.checks, check)},
            {"waivers", list_of(vouchers.waivers, waiver_json)},
            {"studies", list_of(vouchers.studies, study_outline_json)},
            {"failed_next", list_of(vouchers.failed_next, check)},
            {"tests", vouchers.tests},
            {"tests_without_check", vouchers.unchecked},
            {"tests_without_study", vouchers.unstudied}};
}

}  // namespace lcdqc::reports
