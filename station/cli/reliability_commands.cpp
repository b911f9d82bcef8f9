#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "reports/content/lot_json.hpp"
#include "station/cli/desk.hpp"
#include "station/cli/lot_text.hpp"
#include "station/cli/verbs.hpp"
#include "station/workflows/by_eye.hpp"
#include "station/workflows/reliability.hpp"

namespace lcdqc {
namespace {

using namespace workflows;
using nlohmann::json;

constexpr int max_hours = 100'000;

ChamberRequest request_of(const Invocation& call) {
    return {call.text("LOT"), call.whole_number("--test", 1, lots::reliability_tests.size()),
            call.has("--at") ? std::optional(lots::parse_local_time(call.text("--at"), "--at")) : std::nullopt};
}

Exit show(const Desk& desk, const lots::Lot& lot) {
    const auto verdict = [](auto test) { return std::string(test ? name_of(test->judgement.verdict) : "-"); };
    const lots::Units units(lot);
    auto tests = json::array();
    std::string text;
    for (const auto& trial : trials_of(lot, units)) {
        tests.push_back(reports::trial_json(lot, trial));
        text += fmt::format("Test {}, {}, in since {}: {}", trial.in->test, trial.in->condition,
                            lots::local_text(trial.in->since), name_of(trial.state()));
        if (trial.state() == lots::TrialState::awaiting_test) {
            text += ", from " + lots::local_text(trial.out->since + lots::recovery);
        }
        reports::Table table{{{"  Serial"}, {"Before"}, {"After"}}};
        for (const auto& [serial, before, after] : trial.specimens) {
            table.rows.push_back({"  " + serial, verdict(before), verdict(after)});
        }
        text += "\n" + table_text(table);
    }
    desk.answer({{"lot", lot.name()}, {"tests", tests}}, text.empty() ? "No reliability tests" : text);
    return Exit::done;
}

Exit list(const Invocation& call) {
    json tests;
    reports::Table table{{{"Test"}, {"Title"}, {"Condition"}, {"For"}}};
    for (int number = 0; const auto& [title, title_zh, condition, hours, cycles] : lots::reliability_tests) {
        tests.push_back(
            {{"test", ++number}, {"title", title}, {"condition", condition}, {"hours", hours}, {"cycles", cycles}});
        table.rows.push_back(
            {number, title, condition, cycles > 0 ? fmt::format("{} cycles", cycles) : fmt::format("{} h", hours)});
    }
    call.answer({{"tests", tests}}, table_text(table));
    return Exit::done;
}

Exit start(const Invocation& call) {
    Desk desk(call);
    return show(desk, start_reliability(desk.session(), request_of(call), call.all("--serial"),
                                        call.maybe("--condition").value_or("")));
}

Exit end(const Invocation& call) {
    const auto hours = call.has("--hours") ? std::optional(call.number("--hours", 0, max_hours)) : std::nullopt;
    const auto cycles =
        call.has("--cycles") ? std::optional(call.whole_number("--cycles", 0, max_hours)) : std::nullopt;
    Desk desk(call);
    return show(desk, end_reliability(desk.session(), request_of(call), hours, cycles));
}

Exit record(const Invocation& call) {
    if (call.has("--pass") == call.has("--fail")) {
        throw std::invalid_argument("give either --pass or --fail ITEM");
    }
    Desk desk(call);
    show(desk, record_unit(desk.session(), call.text("LOT"), call.text("--serial"),
                           {call.all("--fail"), call.maybe("--note").value_or("")}, lots::Occasion::stressed));
    return call.has("--fail") ? Exit::no : Exit::done;
}

}  // namespace

Commands reliability_commands() {
    const Argument test{"--test", Given::once, "The test's number, 1 to 6"};
    const Argument at{"--at", Given::maybe, "When, as \"2026-03-04 14:30\"; else now"};
    return {
        {"reliability", "The six reliability tests"},
        {"reliability list", "List the tests and their conditions", {}, list},
        {"reliability start",
         "Put units that have passed into the chamber",
         {takes::lot,
          test,
          {"--serial", Given::one_or_more, "The units"},
          {"--condition", Given::maybe, "If not the datasheet's"},
          at},
         start},
        {"reliability end",
         "Take them out, to recover for 4 hours",
         {takes::lot,
          test,
          {"--hours", Given::maybe, "Hours at the condition; else all since the start"},
          {"--cycles", Given::maybe, "Cycles of thermal shock"},
          at},
         end},
        {"reliability record",
         "Record a function test made by eye; on the bench, use lot inspect --after-reliability",
         {takes::lot,
          takes::serial,
          {"--pass", Given::flag, "It passes"},
          {"--fail", Given::any_number, "The items that it fails"},
          takes::note},
         record},
        {"reliability show",
         "Show a lot's tests, before against after",
         {takes::lot},
         [](const Invocation& call) {
             const Desk desk(call);
             return show(desk, find_lot(desk.store, call.text("LOT")));
         }},
    };
}

}  // namespace lcdqc
