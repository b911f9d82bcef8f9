#include <fmt/format.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

#include "inspection/lots/decision.hpp"
#include "inspection/standard/judgement_json.hpp"
#include "reports/content/lot_json.hpp"
#include "station/bench/open_bench.hpp"
#include "station/cli/desk.hpp"
#include "station/cli/judgement_text.hpp"
#include "station/cli/lot_text.hpp"
#include "station/cli/photograph_arguments.hpp"
#include "station/cli/progress_bar.hpp"
#include "station/cli/typed_line.hpp"
#include "station/cli/verbs.hpp"
#include "station/workflows/inspecting.hpp"
#include "station/workflows/shift_check.hpp"

namespace lcdqc {
namespace {

using namespace workflows;
using lots::Occasion;
using nlohmann::json;

json tested_json(const Tested& tested) {
    json document = tested.test->judgement;
    document.update({{"serial", tested.test->serial}, {"entry", tested.test.entry->id}});
    return document;
}

std::string tested_text(const Tested& tested) {
    return tested.test->serial + ": " + judgement_text(tested.test->judgement, false);
}

/// The bench, with the lot's recipe.
class Workbench {
public:
    Workbench(const Invocation& call, Session& session, const lots::Lot& lot) : session_(session) {
        const auto golden = golden_named(call);
        bench_ = open_bench(call.maybe("--bench").value_or(""), module_of(lot));
        bench_.prompt = [](const std::string& request) { fmt::print(stderr, "{}\n", request); };
        recipe_ = recipe_on_bench(session.store, lot, bench_, golden);
    }

    Tested test(const UnitRequest& request) {
        const AbortOnSignal interruptible(bench_);
        return inspect_on_bench(session_, request, recipe_, bench_);
    }

private:
    Session& session_;
    Bench bench_;
    LotRecipe recipe_;
};

/// One unit for each line of standard input, as a scanner types them, until the sample is complete.
Exit inspect_scanned(const Invocation& call, Desk& desk, lots::Lot lot, Occasion occasion) {
    const auto inspected = [&] { return lots::Units(lot).size(); };
    const auto wants_more = [&] { return occasion != Occasion::first || inspected() < lot.terms().sample_size(); };
    if (occasion == Occasion::first) {
        require_open(lot);
    }
    if (!wants_more()) {
        throw std::invalid_argument(
            fmt::format("the sample of lot {} is complete; close it, or name one more unit with --serial", lot.name()));
    }
    warrant_for(desk.session(), lot.terms().module);
    Workbench workbench(call, desk.session(), lot);
    auto units = json::array();
    auto worst = Exit::done;
    for (std::string line; wants_more();) {
        if (isatty(STDIN_FILENO) != 0) {
            fmt::print(stderr, "Seat unit {} of {}, then {}: ", inspected() + 1, lot.terms().sample_size(),
                       call.has("--unlabelled") ? "press Enter" : "scan it");
        }
        if (!read_typed_line(line)) {
            break;
        }
        try {
            const bool numbered = call.has("--unlabelled") && tidy(line).empty();
            const auto tested = workbench.test({lot.name(), numbered ? std::nullopt : std::optional(line), occasion});
            lot = tested.lot;
            units.push_back(tested_json(tested));
            worst = std::max(worst, exit_for(tested.test->judgement.verdict));
            fmt::print(call.has("--json") ? stderr : stdout, "{}{}", desk.store.simulated() ? "(simulated) " : "",
                       tested_text(tested));
            std::fflush(stdout);
        } catch (const std::invalid_argument& refusal) {
            fmt::print(stderr, "lcdqc: {}\n", refusal.what());
            worst = std::max(worst, Exit::refused);
        }
    }
    if (units.empty()) {
        return worst == Exit::refused
                   ? worst
                   : throw std::invalid_argument("no serial was given, with --serial or on standard input");
    }
    desk.answer({{"units", units}, {"lot", reports::lot_json(lot)}}, lot_line(lot));
    return worst;
}

/// A capture folder is named after its unit, unless the command line says otherwise.
std::optional<std::string> serial_named(const Invocation& call) {
    if (call.has("--serial") || call.has("--unlabelled")) {
        return call.maybe("--serial");
    }
    if (call.has("--photo")) {
        throw std::invalid_argument("say which unit the photograph shows with --serial, or give --unlabelled");
    }
    const auto folder = (std::filesystem::absolute(call.text("--captures")) / "").lexically_normal();
    return folder.parent_path().filename().string();
}

Tested inspect_one(const Invocation& call, Desk& desk, const lots::Lot& lot, const UnitRequest& request) {
    auto& session = desk.session();
    if (call.has("--photo")) {
        return inspect_photographs(session, request, photographs_named(call, call.all("--photo")));
    }
    admit(session, request);
    return call.has("--captures") ? inspect_capture(session, request, recipe_for(desk.store, lot, golden_named(call)),
                                                    call.text("--captures"))
                                  : Workbench(call, session, lot).test(request);
}

Exit inspect(const Invocation& call) {
    if (call.has("--captures") && call.has("--bench")) {
        throw std::invalid_argument("give either --captures or --bench");
    }
    if (call.has("--photo") ? call.has("--captures") || call.has("--bench") || call.has("--golden")
                            : names_a_pattern(call)) {
        throw std::invalid_argument(
            "--photo goes with --expect, --text or --step, and with no bench, capture or golden file");
    }
    if (int{call.has("--retest")} + int{call.has("--cleaned")} + int{call.has("--after-reliability")} +
            int{call.has("--unlabelled")} >
        1) {
        throw std::invalid_argument("give only one of --retest, --cleaned, --after-reliability and --unlabelled");
    }
    const auto occasion = call.has("--retest")              ? Occasion::retest
                          : call.has("--cleaned")           ? Occasion::cleaned
                          : call.has("--after-reliability") ? Occasion::stressed
                                                            : Occasion::first;
    Desk desk(call);
    const auto lot = find_lot(desk.store, call.text("LOT"));
    auto& session = desk.session();
    if (!call.has("--serial") && !call.has("--captures") && !call.has("--photo")) {
        require(session, Need::operate);
        return inspect_scanned(call, desk, lot, occasion);
    }
    const auto tested = inspect_one(call, desk, lot, {lot.name(), serial_named(call), occasion});
    auto document = tested_json(tested);
    document["lot"] = reports::lot_json(tested.lot);
    desk.answer(document, tested_text(tested) + lot_line(tested.lot));
    return exit_for(tested.test->judgement.verdict);
}

Exit judge_again(const Invocation& call) {
    const Desk desk(call);
    const auto results = rejudge(desk.store, call.catalog(), call.text("LOT"), call.maybe("--serial"),
                                 ProgressBar("Judging").callback());
    auto units = json::array();
    reports::Table table{{{"Serial"}, {"Recorded"}, {"Today"}}};
    int changed = 0;
    int judged = 0;
    for (const auto& [serial, recorded, now] : results) {
        const bool differs = now && now->verdict != recorded;
        changed += differs ? 1 : 0;
        judged += now ? 1 : 0;
        units.push_back({{"serial", serial},
                         {"recorded", name_of(recorded)},
                         {"now", now ? json(*now) : json()},
                         {"changed", differs}});
        table.rows.push_back({serial, std::string(name_of(recorded)),
                              now ? fmt::format("{}{}", name_of(now->verdict), differs ? "  <- differs" : "")
                                  : "its frames are not kept"});
    }
    desk.answer({{"units", units}, {"judged", judged}, {"changed", changed}},
                table_text(table) + fmt::format("{} of {} verdicts differ. The record is unchanged.", changed, judged));
    return judged == 0 ? Exit::no_verdict : changed > 0 ? Exit::no : Exit::done;
}

}  // namespace

Commands inspect_commands() {
    return {
        {"lot inspect", "Test units on the bench, or one from photographs or a capture folder",
         with_patterns(
             {takes::lot,
              {"--serial", Given::maybe, "One unit; else the capture folder's name, or each line of standard input"},
              {"--photo", Given::repeatedly, "Judge this photograph; give each with its pattern"},
              {"--captures", Given::maybe, "Judge this capture folder"},
              {"--bench", Given::maybe, "A bench file, or virtual; else LCDQC_BENCH"},
              {"--golden", Given::maybe, "The golden file, if the lot has none yet"},
              {"--unlabelled", Given::flag, "Give a unit without a serial its sample number"},
              {"--cleaned", Given::flag, "The one retake after wiping off lint"},
              {"--retest", Given::flag, "Test it again; the first verdict still counts"},
              {"--after-reliability", Given::flag, "The function test after a reliability test"}}),
         inspect},
        {"rejudge",
         "Judge a lot's kept frames and photographs by today's limits, and record nothing",
         {takes::lot, {"--serial", Given::maybe, "Only this unit"}},
         judge_again},
    };
}

}  // namespace lcdqc
