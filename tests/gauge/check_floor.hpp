#pragma once

#include "fixtures/virtual/planting.hpp"
#include "inspection/vision/golden_format.hpp"
#include "station/bench/open_bench.hpp"
#include "station/cycle/cycle.hpp"
#include "station/workflows/inspecting.hpp"
#include "station/workflows/shift_check.hpp"
#include "tests/support/floor.hpp"

namespace lcdqc::testing {

/// A simulated store with an open lot L-1, and a virtual bench whose coarse camera is quick to render.
struct CheckFloor : Floor {
    CheckFloor() : Floor(db::Reality::simulated) { open("L-1"); }

    gauge::Specimen test(const sim::VirtualUnit& unit) {
        bench.simulation->seat(unit);
        return workflows::test_reference(session, recipe, bench);
    }

    /// A check from judgements that are made up, for tests of the rules and not of the camera.
    std::string check(bool passes = true) {
        const auto& rig = recipe.recipe.golden;
        const Judgement good{
            .verdict = Verdict::pass,
            .figures = {.lamp_share = passes ? 1 : 0.7, .blur_px = rig.rig.blur_px, .pixel_mm = rig.pixel_mm()}};
        return workflows::record_check(session, recipe, {"G", good}, {"B", {Verdict::minor, {Finding{.item = 1}}}}).id;
    }

    workflows::Tested inspect(const std::string& serial) {
        bench.simulation->seat(sim::good_unit(3));
        return workflows::inspect_on_bench(session, {"L-1", serial}, workflows::recipe_for(store, lot("L-1"), golden),
                                           bench);
    }

    [[nodiscard]] gauge::Standing standing() const { return workflows::check_standing(store, character_model); }
    void admit() const { workflows::admit(session, {"L-1", "next"}); }

    static constexpr double pixel_mm = 0.05;
    const Module& module = module_named(character_model);
    Bench bench = virtual_bench(module, {.pixel_mm = pixel_mm});
    std::string golden = golden_to_text(teach_on_bench(bench, module, standard_of(character_model)));
    workflows::LotRecipe recipe = workflows::reference_recipe(store, catalog, character_model, golden);
};

}  // namespace lcdqc::testing
