#include "station/cycle/supply_range.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "inspection/vision/geometry/dot_grid.hpp"
#include "station/cycle/darkroom.hpp"
#include "station/cycle/judge_readings.hpp"
#include "station/cycle/measure.hpp"

namespace lcdqc {
namespace {

/// The supply is trimmed only so closely, and a unit must not fail for being run outside its range.
constexpr double inside_range_v = 0.03;
/// A dot with less of the usual swing lies under a mark or is stuck, which the camera has judged already.
constexpr float readable_swing_share = 0.5F;
/// Contrast and backlight may fade with the supply. Below this share of their swing the picture is gone.
constexpr float least_swing_share = 0.25F;

float middle_of(std::vector<float> values) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    return values.empty() ? 0 : *middle;
}

/// `meant` and `opposite` are the pattern and its inverse at the typical supply.
int wrong_dots(const cv::Mat1f& seen, const cv::Mat1f& meant, const cv::Mat1f& opposite) {
    const cv::Mat1f swing(cv::abs(meant - opposite));
    const float readable = readable_swing_share * middle_of({swing.begin(), swing.end()});
    // From 0 for as dark as this dot gets to 1 for as light, apart for those that should be dark and light.
    std::array<std::vector<float>, 2> shades;
    for (int dot = 0; dot < static_cast<int>(seen.total()); ++dot) {
        if (swing(dot) > readable) {
            shades.at(meant(dot) > opposite(dot) ? 1 : 0)
                .push_back((seen(dot) - std::min(meant(dot), opposite(dot))) / swing(dot));
        }
    }
    const auto& [dark, light] = shades;
    if (middle_of(light) - middle_of(dark) < least_swing_share) {
        return static_cast<int>(dark.size() + light.size());
    }
    const float between = (middle_of(light) + middle_of(dark)) / 2;
    return static_cast<int>(std::ranges::count_if(dark, [&](float shade) { return shade > between; }) +
                            std::ranges::count_if(light, [&](float shade) { return shade < between; }));
}

}  // namespace

std::vector<SupplyTrial> try_supply_range(UnitUnderTest& unit, const Recipe& recipe) {
    const auto& range = unit.electrical().supply.range;
    // A backlight that runs from the supply must be on while the supply is trimmed.
    unit.show(step_for(unit.glass(), Purpose::address));
    Darkroom<SupplyTrial> darkroom;
    for (const auto& [volts, purpose] : {std::pair(range.min_v + inside_range_v, Purpose::address_inverse),
                                         std::pair(range.max_v - inside_range_v, Purpose::address)}) {
        const SupplyTrial trial{unit.set_supply(volts), purpose};
        unit.show(step_for(unit.glass(), purpose));
        darkroom.add(unit.photograph(), [&recipe, trial](const cv::Mat& image) {
            return SupplyTrial{trial.supply_v, trial.purpose, prepare_frame(image, trial.purpose, recipe.golden)};
        });
    }
    unit.set_supply(range.typical_v);
    return darkroom.collect();
}

void judge_supply_range(const std::vector<SupplyTrial>& trials, const std::vector<Frame>& frames, const Recipe& recipe,
                        Inspection& inspection) {
    auto& judgement = inspection.judgement;
    if (!inspection.map || judgement.verdict == Verdict::major) {
        judgement.not_judged.push_back(
            not_judged(recipe.standard, Kind::supply_range, "it already fails at the typical supply"));
        return;
    }
    const DotReader reader(recipe.module.glass, inspection.map->shrunk(recipe.golden.rig.shrink));
    const FrameSet typical(frames, recipe.module.glass);
    const auto dots_of = [&](Purpose purpose) { return reader.read(typical[purpose].small); };
    for (const auto& trial : trials) {
        const auto opposite = trial.purpose == Purpose::address ? Purpose::address_inverse : Purpose::address;
        if (const int wrong = wrong_dots(reader.read(trial.frame.small), dots_of(trial.purpose), dots_of(opposite))) {
            judgement.findings.push_back(
                charge(recipe.standard, Kind::supply_range,
                       {.quantity = "count", .value = static_cast<double>(wrong), .unit = "dots"},
                       fmt::format("the picture is wrong at a supply of {:.2f} V", trial.supply_v)));
        }
    }
}

}  // namespace lcdqc
