#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "db/gauge_log.hpp"
#include "reports/content/check_content.hpp"
#include "station/cli/desk.hpp"
#include "station/cli/judgement_text.hpp"
#include "station/cli/live.hpp"
#include "station/cli/lot_text.hpp"
#include "station/cli/references.hpp"
#include "station/cli/verbs.hpp"
#include "station/workflows/shift_check.hpp"

namespace lcdqc {
namespace {

using namespace workflows;
using gauge::Specimen;
using nlohmann::json;

constexpr int most_items = 999;

std::string model_named(const Invocation& call) {
    return call.catalog().module(call.text("MODULE")).value.model;
}

/// No verdict is shown before both units are done, so that nobody can drop a check that is going badly.
Specimen take_specimen(const Invocation& call, const Session& session, const LotRecipe& recipe, Bench* bench,
                       Known which) {
    const std::string name = which == Known::good ? "good" : "bad";
    const auto serial = call.maybe("--" + name).value_or("");
    for (;;) {
        if (bench != nullptr && !bench->simulated()) {
            await_seating(*bench, fmt::format("Seat the known {} unit{}", name, serial.empty() ? "" : " " + serial),
                          serial);
        } else if (bench != nullptr) {
            seat_virtual_reference(*bench, recipe.recipe.module, which);
        }
        auto specimen = bench != nullptr
                            ? test_reference(session, recipe, *bench, serial)
                            : judge_reference(session, recipe, call.text("--" + name + "-capture"), serial);
        if (specimen.judgement.verdict != Verdict::retake) {
            return specimen;
        }
        if (bench == nullptr || bench->simulated()) {
            throw std::runtime_error(fmt::format("no check was made: the {} unit needs a retake: {}", name,
                                                 specimen.judgement.retake_reason));
        }
        fmt::print(stderr, "Retake: {}\n", specimen.judgement.retake_reason);
    }
}

Exit run(const Invocation& call) {
    const bool captured = call.has("--good-capture");
    if (captured != call.has("--bad-capture") || (captured && call.has("--bench"))) {
        throw std::invalid_argument("give either --bench, or both --good-capture and --bad-capture");
    }
    const auto catalog = call.catalog();
    const auto& module = catalog.module(call.text("MODULE")).value;
    const int item = call.has("--item") ? call.whole_number("--item", 1, most_items) : 0;
    if (item != 0) {
        require_camera_item(catalog.standard(module.standard).value, item);
    }
    Desk desk(call);
    require(desk.session(), Need::operate);
    auto opened = captured ? std::nullopt : std::optional(bench_for(call, module));
    auto* bench = opened ? &*opened : nullptr;
    const auto recipe = reference_recipe_for(call, desk.store, catalog, bench);
    const auto interruptible = bench != nullptr ? std::make_unique<AbortOnSignal>(*bench) : nullptr;
    const auto good = take_specimen(call, desk.session(), recipe, bench, Known::good);
    const auto bad = take_specimen(call, desk.session(), recipe, bench, Known::bad);
    const auto check = desk.founding([&](Session& session) { return record_check(session, recipe, good, bad, item); });

    const auto standing = check_standing(desk.store, module.model);
    desk.answer(reports::standing_json(standing),
                fmt::format("Good unit: {}Bad unit: {}Drift from the golden sample: {}\nCheck {} {}.\n{}\n",
                            judgement_text(good.judgement, false), judgement_text(bad.judgement, false),
                            reports::drift_text({}, check.value.drift), check.id,
                            reports::word_for({}, check.value).text, reports::standing_text({}, standing)));
    return standing.blocks ? Exit::no : Exit::done;
}

Exit answer(const Desk& desk, const gauge::Standing& standing) {
    desk.answer(reports::standing_json(standing), reports::standing_text({}, standing) + "\n");
    return standing.blocks ? Exit::no : Exit::done;
}

Exit status(const Invocation& call) {
    const Desk desk(call);
    return answer(desk, check_standing(desk.store, model_named(call)));
}

Exit waive(const Invocation& call) {
    Desk desk(call);
    return answer(desk, waive_check(desk.session(), model_named(call), call.text("--reason")));
}

Exit list(const Invocation& call) {
    const Desk desk(call);
    const auto module = call.has("MODULE") ? std::optional(model_named(call)) : std::nullopt;
    const auto checks = db::read_checks(desk.store, module);
    json document{{"checks", json::array()}, {"waivers", json::array()}};
    for (const auto& check : checks) {
        document["checks"].push_back(reports::check_json(check));
    }
    auto text = checks.empty() ? "No checks.\n" : table_text(reports::checks_table({}, checks));
    for (const auto& waiver : db::read_waivers(desk.store, module)) {
        document["waivers"].push_back(reports::waiver_json(waiver));
        text += fmt::format("Waiver {} of {}, {}, by {}: {}\n", waiver.id, waiver.value.module,
                            lots::local_text(waiver.at), waiver.by, waiver.value.reason);
    }
    desk.answer(document, text);
    return Exit::done;
}

}  // namespace

Commands check_commands() {
    const Argument module{"MODULE", Given::once, "A model from the catalog"};
    return {
        {"check", "The start-of-shift check, with a known good and a known bad unit"},
        {"check run",
         "Test both units, measure the drift of lamp, focus and scale, and log the check",
         {module,
          bench_argument(),
          golden_argument(),
          {"--good", Given::maybe, "The good unit's serial"},
          {"--bad", Given::maybe, "The bad unit's serial"},
          {"--item", Given::maybe, "The item that the bad unit must fail; else any that the camera judges"},
          {"--good-capture", Given::maybe, "A capture folder of the good unit, in place of the bench"},
          {"--bad-capture", Given::maybe, "And one of the bad unit"}},
         run},
        {"check status", "Say whether the camera may judge this module, and until when", {module}, status},
        {"check waive", "Lift the block of a failed or overdue check (supervisor)", {module, takes::reason}, waive},
        {"check list",
         "List this station's checks with their drift, and its waivers",
         {{module.name, Given::maybe, "Only this model"}},
         list},
    };
}

}  // namespace lcdqc
