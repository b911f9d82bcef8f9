#include "reports/content/check_content.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "inspection/standard/judgement_json.hpp"

namespace lcdqc::reports {
namespace {

using namespace gauge;
using fmt::format;
using lots::local_text;
using nlohmann::json;

std::string percent_text(std::optional<double> share, int places) {
    return share ? format("{:+.{}f} %", 100 * *share, places) : "–";
}

std::string drifted(const Say& say, const std::string& what, std::optional<double> share, double most) {
    if (!share) {
        return say(format("the {} could not be measured", what), format("無法量測{}", what));
    }
    return say(format("the {} has drifted by {}, and {:g} % is allowed", what, percent_text(share, 1), 100 * most),
               format("{}漂移 {}，容許 {:g} %", what, percent_text(share, 1), 100 * most));
}

std::string shortfall_text(const Say& say, const ShiftCheck& check, Shortfall shortfall) {
    switch (shortfall) {
        case Shortfall::good_unit: return say("the good unit did not pass", "點檢良品未判為合格");
        case Shortfall::bad_unit:
            return check.item == 0 ? say("the camera did not fail the bad unit", "相機未檢出點檢不良品")
                                   : say(format("the bad unit did not fail item {}", check.item),
                                         format("點檢不良品未檢出項目 {}", check.item));
        case Shortfall::lamp: return drifted(say, say("lamp", "光源"), check.drift.lamp, most_lamp_drift);
        case Shortfall::focus: return drifted(say, say("focus", "對焦"), check.drift.focus, most_focus_drift);
        case Shortfall::scale: break;
    }
    return drifted(say, say("scale", "倍率"), check.drift.scale, most_scale_drift);
}

std::string failed_text(const Say& say, const Standing& standing) {
    const auto& failure = *standing.history.failure;
    const auto when = local_text(failure.at);
    const auto why = shortfalls_text(say, failure.value);
    const bool mended = standing.history.check->value.passed();
    return say(format("The start-of-shift check of {} failed at {}: {}. {}", standing.module, when, why,
                      mended ? "A later one passed, and a supervisor must still waive the failure."
                             : "Put it right and check again; a supervisor must then waive the failure."),
               format("{} 的開班點檢於 {} 不合格：{}。{}", standing.module, when, why,
                      mended ? "其後點檢已合格，仍須主管核准放行。" : "請排除原因後重新點檢，並由主管核准放行。"));
}

json specimen_json(const Specimen& specimen) {
    json document = specimen.judgement;
    document["serial"] = specimen.serial;
    return document;
}

json percent_json(std::optional<double> share) {
    return share ? json(100 * *share) : json();
}

template <typename Value>
json entry_json(const Logged<Value>& entry) {
    return {{"id", entry.id}, {"station", entry.station},     {"at", lots::utc_text(entry.at)},
            {"by", entry.by}, {"module", entry.value.module}, {"hours", entry.value.term.hours}};
}

}  // namespace

std::string standing_text(const Say& say, const Standing& standing) {
    const auto& module = standing.module;
    const auto due = standing.due ? local_text(*standing.due) : "";
    switch (standing.state) {
        case CheckState::none:
            return say(format("{} has never had a start-of-shift check at this station{}.", module,
                              standing.blocks ? ", and the settings require one" : ""),
                       format("{} 在本站從未做過開班點檢{}。", module, standing.blocks ? "，而設定要求點檢" : ""));
        case CheckState::valid:
            return say(format("The start-of-shift check of {} holds until {}.", module, due),
                       format("{} 的開班點檢有效至 {}。", module, due));
        case CheckState::waived: {
            const auto& waiver = *standing.history.waiver;
            return say(format("{} has waived the start-of-shift check of {} until {}: {}", waiver.by, module, due,
                              waiver.value.reason),
                       format("{} 已核准 {} 放行至 {}：{}", waiver.by, module, due, waiver.value.reason));
        }
        case CheckState::failed: return failed_text(say, standing);
        case CheckState::overdue: break;
    }
    const auto remedy =
        say("Check the station again, or have a supervisor waive it.", "請重新點檢，或由主管核准放行。");
    if (standing.clock_set_back) {
        return say(format("The start-of-shift check of {} is overdue: the clock has been set back. {}", module, remedy),
                   format("{} 的開班點檢已逾期：系統時間曾被調回。{}", module, remedy));
    }
    return say(format("The start-of-shift check of {} has been overdue since {}. {}", module, due, remedy),
               format("{} 的開班點檢已於 {} 逾期。{}", module, due, remedy));
}

Cell word_for(const Say& say, const ShiftCheck& check) {
    return check.passed() ? Cell(say("passed", "合格"), Tone::good) : Cell(say("failed", "不合格"), Tone::bad);
}

std::string shortfalls_text(const Say& say, const ShiftCheck& check) {
    std::string text;
    for (const auto shortfall : check.shortfalls) {
        text += (text.empty() ? "" : say("; ", "；")) + shortfall_text(say, check, shortfall);
    }
    return text;
}

std::string drift_text(const Say& say, const Drift& drift) {
    return format(fmt::runtime(say("lamp {}, focus {}, scale {}", "光源 {}，對焦 {}，倍率 {}")),
                  percent_text(drift.lamp, 1), percent_text(drift.focus, 1), percent_text(drift.scale, 2));
}

Table checks_table(const Say& say, const std::vector<Logged<ShiftCheck>>& checks) {
    Table table{{{say("Check", "點檢")},
                 {say("Module", "型號")},
                 {say("When", "時間")},
                 {say("Who", "人員")},
                 {say("Lamp", "光源")},
                 {say("Focus", "對焦")},
                 {say("Scale", "倍率")},
                 {say("Result", "結果")}}};
    for (const auto& [id, station, at, by, check] : checks) {
        auto result = word_for(say, check);
        result.text += check.passed() ? "" : say(": ", "：") + shortfalls_text(say, check);
        table.rows.push_back({id, check.module, local_text(at), by, percent_text(check.drift.lamp, 1),
                              percent_text(check.drift.focus, 1), percent_text(check.drift.scale, 2), result});
    }
    return table;
}

json standing_json(const Standing& standing, const Say& say) {
    const auto& history = standing.history;
    return {{"module", standing.module},
            {"state", name_of(standing.state)},
            {"blocks", standing.blocks},
            {"reason", standing_text(say, standing)},
            {"due", standing.due ? json(lots::utc_text(*standing.due)) : json()},
            {"check", history.check ? check_json(*history.check, say) : json()},
            {"waiver", history.waiver ? waiver_json(*history.waiver) : json()}};
}

json check_json(const Logged<ShiftCheck>& check, const Say& say) {
    const auto& made = check.value;
    auto document = entry_json(check);
    document.update({{"passed", made.passed()},
                     {"shortfalls", json::array()},
                     {"reason", shortfalls_text(say, made)},
                     {"golden", made.golden},
                     {"good", specimen_json(made.good)},
                     {"bad", specimen_json(made.bad)},
                     {"item", made.item == 0 ? json() : json(made.item)},
                     {"drift_percent",
                      {{"lamp", percent_json(made.drift.lamp)},
                       {"focus", percent_json(made.drift.focus)},
                       {"scale", percent_json(made.drift.scale)}}}});
    for (const auto shortfall : made.shortfalls) {
        document["shortfalls"].push_back(name_of(shortfall));
    }
    return document;
}

json waiver_json(const Logged<Waiver>& waiver) {
    auto document = entry_json(waiver);
    document["reason"] = waiver.value.reason;
    return document;
}

}  // namespace lcdqc::reports
