#include "station/workflows/virtual_study.hpp"

#include "fixtures/virtual/dice.hpp"
#include "fixtures/virtual/virtual_bench.hpp"
#include "inspection/vision/golden_format.hpp"
#include "station/cycle/cycle.hpp"

namespace lcdqc::workflows {
namespace {

constexpr int golden_units = 3;
constexpr int most_retakes = 3;
constexpr double habit_mm = 0.1;
constexpr double habit_deg = 0.2;

}  // namespace

std::string typical_golden(Bench& bench, const Module& module, const Standard& standard) {
    return golden_to_text(teach_on_bench(bench, module, standard, golden_units, [&](int index) {
        auto unit = sim::good_unit(index);
        unit.dots.swing = 1;
        unit.lighting = {.backlight_uniformity = unit.lighting.backlight_uniformity};
        unit.circuit = {};
        bench.simulation->seat(unit);
    }));
}

gauge::Study study_virtually(const Session& session, const LotRecipe& recipe, StudyPlan plan,
                             const std::vector<VirtualReference>& units, Bench& bench, const db::Progress& progress) {
    for (const auto& drawn : units) {
        plan.references.push_back(drawn.reference);
    }
    auto hands = sim::dice_for(plan.seed, 0);
    return study_on_bench(session, recipe, plan, bench, [&](const Turn& turn) {
        if (turn.retakes >= most_retakes) {
            throw std::runtime_error(plan.references.at(turn.reference).serial +
                                     " gives nothing but retakes: " + turn.retake_reason);
        }
        if (progress) {
            progress(turn.done, turn.total);
        }
        auto unit = units.at(turn.reference).unit;
        unit.seed = hands.next();
        unit.seating = sim::good_unit(unit.seed).seating;
        auto habit = sim::dice_for(turn.by, 1);
        unit.seating.turn_deg += habit.uniform(-habit_deg, habit_deg);
        unit.seating.right_mm += habit.uniform(-habit_mm, habit_mm);
        unit.seating.down_mm += habit.uniform(-habit_mm, habit_mm);
        bench.simulation->seat(unit);
    });
}

}  // namespace lcdqc::workflows
