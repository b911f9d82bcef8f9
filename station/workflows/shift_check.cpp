#include "station/workflows/shift_check.hpp"

#include <fmt/format.h>

#include <ctime>
#include <fstream>
#include <random>

#include "db/digest.hpp"
#include "db/gauge_log.hpp"
#include "fixtures/virtual/planting.hpp"
#include "inspection/vision/golden_format.hpp"
#include "reports/content/check_content.hpp"
#include "station/bench/open_bench.hpp"
#include "station/cycle/cycle.hpp"
#include "station/workflows/settings.hpp"

namespace lcdqc::workflows {
namespace {

using namespace gauge;

/// It goes on counting while the computer sleeps.
Uptime uptime() {
    Uptime now;
    timespec time{};
    if (std::ifstream("/proc/sys/kernel/random/boot_id") >> now.boot && clock_gettime(CLOCK_BOOTTIME, &time) == 0) {
        now.seconds = time.tv_sec;
    }
    return now;
}

Term term_from_now(const db::Store& store) {
    return {settings_of(store).check_hours, uptime()};
}

void log_lapse(const Session& session, const std::string& module) {
    db::Transaction transaction(session.store);
    // A check may have been recorded meanwhile.
    if (const auto standing = check_standing(session.store, module);
        standing.state == CheckState::overdue && !standing.history.lapsed) {
        db::record_lapse(session.store, session.person.name(), module);
        transaction.commit();
    }
}

std::string remedy(const Standing& standing) {
    const auto check = fmt::format("`lcdqc check run {}`", standing.module);
    const auto waive = fmt::format("`lcdqc check waive {} --reason ...`", standing.module);
    return standing.state == CheckState::failed ? fmt::format("The commands are {} and {}", check, waive)
                                                : fmt::format("The command is {}", check);
}

}  // namespace

Standing check_standing(const db::Store& store, const std::string& module) {
    const db::Snapshot snapshot(store);
    const auto settings = settings_of(store);
    return standing_of(module, db::read_check_history(store, module), {settings.check_hours, settings.require_checks},
                       store.now(), uptime());
}

lots::Warrant warrant_for(const Session& session, const std::string& module) {
    const auto standing = check_standing(session.store, module);
    const auto& history = standing.history;
    if (standing.state == CheckState::overdue && !history.lapsed) {
        log_lapse(session, module);
    }
    if (standing.blocks) {
        throw Blocked(reports::standing_text({}, standing) + " " + remedy(standing));
    }
    return {history.check ? history.check->id : "", history.waiver ? history.waiver->id : "",
            db::last_study_id(session.store, module)};
}

LotRecipe reference_recipe(const db::Store& store, const Catalog& catalog, const std::string& module,
                           const std::string& golden_text) {
    const auto& part = catalog.module(module).value;
    auto recipe = make_recipe(part, catalog.standard(part.standard).value, golden_from_text(golden_text));
    require_same_reality(store, recipe.golden.simulated, "the golden sample");
    return {"", std::move(recipe), golden_text, db::digest_of(golden_text) + ".golden"};
}

std::string usual_golden(const db::Store& store, const Catalog& catalog, const std::string& module,
                         const Bench* bench) {
    const auto& part = catalog.module(module).value;
    if (const auto copy = station_golden(store, part.model)) {
        return golden_text_of(store, *copy);
    }
    if (const auto check = db::read_check_history(store, part.model).check) {
        return golden_text_of(store, {check->value.golden});
    }
    if (bench == nullptr || !bench->simulated()) {
        throw std::invalid_argument(fmt::format(
            "this station has no golden sample of {}; teach one in the console's set-up, or give one with --golden",
            part.model));
    }
    require_same_reality(store, true, "the virtual bench");
    return virtual_golden(part, catalog.standard(part.standard).value);
}

Specimen test_reference(const Session& session, const LotRecipe& recipe, Bench& bench, const std::string& serial) {
    require(session, Need::operate);
    require_same_reality(session.store, bench.simulated(), "the virtual bench");
    return {optional_text(serial, "the serial"), inspect_unit(bench, recipe.recipe).inspection.judgement};
}

Specimen judge_reference(const Session& session, const LotRecipe& recipe, const std::filesystem::path& capture,
                         const std::string& serial) {
    require(session, Need::operate);
    const auto result = judge_capture(capture, recipe.recipe);
    require_same_reality(session.store, result.simulated, "the capture");
    const auto& judgement = result.inspection.judgement;
    // No two photographs have quite the same light.
    if (const auto last = db::read_check_history(session.store, recipe.recipe.module.model).check;
        last && last->value.passed() && judgement.figures.lamp_share &&
        (judgement.figures == last->value.good.judgement.figures ||
         judgement.figures == last->value.bad.judgement.figures)) {
        throw std::invalid_argument(
            fmt::format("{} holds the pictures of the last check; capture the unit again", capture.string()));
    }
    return {optional_text(serial, "the serial"), judgement};
}

void seat_virtual_reference(Bench& bench, const Module& module, Known which) {
    if (bench.simulation) {
        auto unit = which == Known::good ? sim::good_unit(1) : sim::faulty_unit(module.glass, sim::Fault::dark_spot, 2);
        unit.seed = std::random_device()();
        unit.seating = sim::good_unit(unit.seed).seating;
        bench.simulation->seat(unit);
    }
}

void require_camera_item(const Standard& standard, int item) {
    if (const auto* found = standard.item_numbered(item); found == nullptr || found->method != Method::camera) {
        throw std::invalid_argument(
            fmt::format("the camera judges no item {} of the standard {}", item, standard.name));
    }
}

Logged<ShiftCheck> record_check(Session& session, const LotRecipe& recipe, const Specimen& good, const Specimen& bad,
                                int item) {
    for (const auto* specimen : {&good, &bad}) {
        if (specimen->judgement.verdict == Verdict::retake) {
            throw std::invalid_argument("a retake is no check: " + specimen->judgement.retake_reason);
        }
    }
    if (item != 0) {
        require_camera_item(recipe.recipe.standard, item);
    }
    const auto& golden = recipe.recipe.golden;
    Change change(session, Need::operate);
    require_same_reality(session.store, golden.simulated, "the golden sample");
    ShiftCheck check{.module = recipe.recipe.module.model,
                     .golden = session.store.evidence().put(recipe.golden_text, ".golden"),
                     .good = good,
                     .bad = bad,
                     .item = item,
                     .drift = drift_of(good.judgement.figures, golden.rig.blur_px, golden.pixel_mm()),
                     .term = term_from_now(session.store)};
    check.shortfalls = shortfalls_of(check);
    auto logged = db::record_check(session.store, session.person.name(), check);
    change.commit();
    return logged;
}

Standing waive_check(Session& session, const std::string& module, const std::string& reason) {
    auto why = required_text(reason, "the reason");
    Change change(session, Need::supervise);
    if (!check_standing(session.store, module).blocks) {
        throw std::invalid_argument(fmt::format("no check blocks {}, so there is nothing to waive", module));
    }
    db::record_waiver(session.store, session.person.name(), {module, std::move(why), term_from_now(session.store)});
    auto standing = check_standing(session.store, module);
    change.commit();
    return standing;
}

}  // namespace lcdqc::workflows
