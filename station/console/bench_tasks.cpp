#include "station/console/bench_tasks.hpp"

#include "inspection/vision/quality/resolution.hpp"
#include "patterns/address_pattern.hpp"
#include "reports/content/check_content.hpp"
#include "station/bench/aim_report.hpp"
#include "station/bench/camera_checks.hpp"
#include "station/bench/open_bench.hpp"
#include "station/bench/sighting.hpp"
#include "station/cycle/cycle.hpp"
#include "station/workflows/shift_check.hpp"

namespace lcdqc::console {
namespace {

using namespace workflows;
using nlohmann::json;

/// A tab that was left open must not keep a module lit for ever.
constexpr std::chrono::minutes longest_aim{15};
constexpr std::chrono::milliseconds between_looks{200};

json meters_of(const Sight& sight, const Standard& standard) {
    if (!sight.found) {
        return {{"found", false}};
    }
    const auto& found = *sight.found;
    auto meters = aim_json(found);
    meters.erase("dots");
    meters.update({{"differences", found.differences.size()},
                   {"frame_px", {sight.photograph.cols, sight.photograph.rows}},
                   {"most_blur_px", most_blur_px},
                   {"in_focus", found.focus.blur_px <= most_blur_px},
                   {"needed_pixels_per_mm", 1 / standard.limits.line.ignore_width_mm},
                   {"fine_enough", check_resolution(found, standard).state == Check::State::ok}});
    return meters;
}

}  // namespace

json test_unit(Hands& hands, Session& session, const UnitRequest& request, std::optional<sim::Fault> fault) {
    const auto lot = find_lot(session.store, request.lot);
    const auto module = module_of(lot);
    auto& bench = hands.bench_for(module, lot.last<lots::Papers>()->module_toml);
    const auto kept = lot.last<lots::GoldenCopy>();
    if (auto& recipe = hands.recipe;
        !recipe || !kept || recipe->lot_id != lot.id() || recipe->golden_file != kept->file) {
        recipe = recipe_on_bench(session.store, lot, bench);
    }
    if (bench.simulation) {
        const auto seed = static_cast<unsigned>(lot.entries().size());
        bench.simulation->seat(fault ? sim::faulty_unit(module.glass, *fault, seed) : sim::good_unit(seed));
    }
    hands.live.update({{"steps", hands.recipe->recipe.sequence.size()}});
    const auto tested = inspect_on_bench(session, request, *hands.recipe, bench);
    return {{"entry", tested.test.entry->id},
            {"serial", tested.test->serial},
            {"verdict", name_of(tested.test->judgement.verdict)}};
}

json watch_aim(Hands& hands, const Catalog& catalog, const std::string& model) {
    const auto& [module, file, text] = catalog.module(model);
    auto& bench = hands.bench_for(module, text);
    if (bench.simulation) {
        bench.simulation->seat(sim::good_unit(0));
    }
    UnitUnderTest unit(bench, module, bench.exposures);
    const auto dots = address_pattern(module.glass);
    for (const auto end = bench.clock->now() + longest_aim; bench.clock->now() < end; unit.wait(between_looks)) {
        hands.live.update({{"meters", meters_of(look_at(unit, dots), catalog.standard(module.standard).value)}});
    }
    throw Aborted();
}

json teach(Hands& hands, Session& session, const Catalog& catalog, const std::string& model, int units,
           bool protective_film) {
    const auto& entry = catalog.module(model);
    const auto& standard = catalog.standard(entry.value.standard).value;
    auto& bench = hands.bench_for(entry.value, entry.toml);
    hands.live.update({{"steps", make_sequence(entry.value.glass).size()}});
    auto golden = teach_on_bench(bench, entry.value, standard, units, [&](int index) {
        hands.live.update({{"unit", index + 1}});
        hands.await("good-unit");
        if (bench.simulation) {
            bench.simulation->seat(sim::good_unit(index));
        }
    });
    golden.protective_film = protective_film;
    keep_station_golden(session, golden);
    json result{{"samples", golden.samples},
                {"pixel_mm", golden.pixel_mm()},
                {"blur_px", golden.rig.blur_px},
                {"dust", golden.rig.dust.size()},
                {"cannot_judge", json::object()}};
    for (const auto& [kind, reason] : too_fine_for(golden, standard.limits)) {
        result["cannot_judge"][std::string(name_of(kind))] = reason;
    }
    return result;
}

json check_station(Hands& hands, Session& session, const Catalog& catalog, const std::string& model, int item) {
    const auto& entry = catalog.module(model);
    if (item != 0) {
        require_camera_item(catalog.standard(entry.value.standard).value, item);
    }
    auto& bench = hands.bench_for(entry.value, entry.toml);
    const auto recipe =
        reference_recipe(session.store, catalog, model, usual_golden(session.store, catalog, model, &bench));
    const auto specimen = [&](Known known) {
        hands.live.update(
            {{"unit", known == Known::good ? 1 : 2}, {"steps", recipe.recipe.sequence.size()}, {"retake", nullptr}});
        for (;;) {
            hands.await(known == Known::good ? "good-unit" : "bad-unit");
            seat_virtual_reference(bench, entry.value, known);
            auto tested = test_reference(session, recipe, bench);
            if (tested.judgement.verdict != Verdict::retake) {
                return tested;
            }
            hands.live.update({{"retake", tested.judgement.retake_reason}});
        }
    };
    const auto good = specimen(Known::good);
    return reports::check_json(record_check(session, recipe, good, specimen(Known::bad), item));
}

}  // namespace lcdqc::console
