#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "reports/content/lot_json.hpp"
#include "reports/content/wording.hpp"
#include "station/cli/lot_text.hpp"
#include "station/cli/progress_bar.hpp"
#include "station/cli/serve_command.hpp"
#include "station/cli/verbs.hpp"
#include "station/workflows/demo_floor.hpp"

namespace lcdqc {
namespace {

/// Each switch of severity, as the lots themselves recorded it.
std::string story_of(const std::vector<lots::Lot>& story) {
    std::string text;
    for (std::size_t at = 1; at < story.size(); ++at) {
        for (const auto level : {Level::major, Level::minor}) {
            const auto& own = story[at].terms().of(level);
            if (own.severity != story[at - 1].terms().of(level).severity) {
                text += fmt::format("From {}, {} defects are on {} inspection: {}.\n", story[at].name(), name_of(level),
                                    name_of(own.severity), reports::grounds_text({}, own.grounds));
            }
        }
    }
    return text;
}

std::string failures_of(const lots::Lot& lot) {
    reports::Table table{{{"Serial"}, {"Verdict"}, {"Item"}, {"Found"}, {"Limit"}}};
    const auto standard = workflows::standard_of(lot);
    for (const auto& test : lot.all<lots::UnitTest>()) {
        for (const auto& finding : test->judgement.findings) {
            table.rows.push_back({test->serial, std::string(name_of(test->judgement.verdict)),
                                  reports::item_title({}, standard, lots::item_of(finding)),
                                  reports::measured({}, finding), limit_text(finding.measure)});
        }
    }
    return table_text(table);
}

std::pair<nlohmann::json, std::string> welcome(const workflows::DemoFloor& floor) {
    nlohmann::json document{{"simulated", true}, {"open_lots", floor.open_lots}};
    reports::Table table{{{"Sign in as"}, {"PIN"}}};
    for (const auto& [name, pin] : floor.accounts) {
        document["accounts"].push_back({{"name", name}, {"pin", pin}});
        table.rows.push_back({name, pin});
    }
    return {document, fmt::format("{}\n\n{}\nLots {} are waiting to be inspected.\n", reports::simulated_notice({}),
                                  table_text(table), fmt::join(floor.open_lots, " and "))};
}

Exit demo(const Invocation& call) {
    const std::filesystem::path folder = call.maybe("--out").value_or("lcdqc-demo");
    const auto run = [&] {
        return workflows::run_demo(folder, call.inspector(), ProgressBar("Inspecting on the virtual bench").callback());
    };
    if (call.has("--serve")) {
        return serve_console(call, folder / "demo.db", "virtual", std::nullopt,
                             [&] { return welcome(workflows::open_demo_floor(run(), call.inspector())); });
    }
    for (const auto& argument : with_serving({})) {
        if (call.has(argument.name)) {
            throw std::invalid_argument(argument.name + " goes with --serve");
        }
    }
    const auto result = run();
    auto story = result.earlier;
    story.push_back(result.lot);
    auto document = reports::stocked_lot_json(result.lot);
    document.update({{"simulated", true}, {"planted", result.planted}, {"db", result.store.string()}});
    for (const auto& lot : result.earlier) {
        document["earlier"].push_back(reports::lot_json(lot));
    }
    std::vector<std::string> files(result.reports.begin(), result.reports.end());
    document["reports"] = files;
    call.answer(
        document,
        fmt::format("{}\n\n{}{}\nPlanted in today's lot, unknown to the judging side: {}.\n{}\n{}\nReports: {}\n"
                    "Explore: lcdqc --db {} history\n",
                    reports::simulated_notice({}), lots_text(story), story_of(story), fmt::join(result.planted, ", "),
                    failures_of(result.lot), lot_text(result.lot), fmt::join(files, ", "), result.store.string()));
    return Exit::done;
}

}  // namespace

Commands demo_command() {
    return {{"demo", "Inspect a lot on the virtual bench, and write its report",
             with_serving({{"--out", Given::maybe, "The folder for demo.db and the reports; else ./lcdqc-demo"},
                           {"--serve", Given::flag, "Then serve the console on it"}}),
             demo}};
}

}  // namespace lcdqc
