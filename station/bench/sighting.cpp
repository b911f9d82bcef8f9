#include "station/bench/sighting.hpp"

#include <opencv2/imgproc.hpp>

#include "inspection/vision/geometry/dot_grid.hpp"
#include "inspection/vision/image/linear_light.hpp"
#include "inspection/vision/quality/focus.hpp"
#include "patterns/address_pattern.hpp"
#include "station/cycle/measure.hpp"

namespace lcdqc {

cv::Mat photograph_step(UnitUnderTest& unit, Purpose purpose) {
    unit.show(step_for(unit.glass(), purpose));
    return unit.photograph().develop();
}

std::optional<Aim> find_glass(UnitUnderTest& unit) {
    return aim(photograph_step(unit, Purpose::address), unit.glass(), address_pattern(unit.glass()));
}

Sight look_at(UnitUnderTest& unit, const Bitmap& dots) {
    auto step = step_for(unit.glass(), Purpose::address);
    step.dots = dots;
    unit.show(step);
    Sight sight{.photograph = unit.photograph().develop(), .simulated = unit.bench().simulated()};
    sight.found = aim(sight.photograph, unit.glass(), dots);
    if (sight.found) {
        sight.found->focus = measure_focus(unit, *sight.found);
    }
    return sight;
}

Focus measure_focus(UnitUnderTest& unit, const Aim& found) {
    auto luma = photograph_step(unit, Purpose::checker);
    if (luma.channels() == 3) {
        cv::cvtColor(luma, luma, cv::COLOR_BGR2GRAY);
    }
    const auto blur_px = dot_blur_px(luma, found.map, found.glass);
    return blur_px ? Focus{*blur_px, *blur_px / found.pixels_per_dot} : found.focus;
}

cv::Mat1f light_of_dots(const cv::Mat& image, const Aim& found) {
    constexpr double small_pixels_per_dot = 8;
    const int factor = std::max(static_cast<int>(found.pixels_per_dot / small_pixels_per_dot), 1);
    auto small = shrink_to_linear(image, factor);
    if (small.channels() == 3) {
        cv::transform(small, small, cv::Matx13d(luminance({1, 0, 0}), luminance({0, 1, 0}), luminance({0, 0, 1})));
    }
    return DotReader(found.glass, found.map.shrunk(factor)).read(small);
}

std::vector<double> light_of_levels(const cv::Mat1f& light, const Bitmap& shown, int levels) {
    std::vector<double> means;
    for (int level = 0; level < levels; ++level) {
        cv::Mat1b at_level(light.size());
        at_level.forEach(
            [&](std::uint8_t& dot, const int* place) { dot = shown.at(place[0], place[1]) == level ? 1 : 0; });
        means.push_back(cv::mean(light, at_level)[0]);
    }
    return means;
}

double contrast_ratio(const cv::Mat& image, const Aim& found) {
    constexpr double least_light = 1e-4;
    const auto means = light_of_levels(light_of_dots(image, found), address_pattern(found.glass), found.glass.levels);
    const auto [darker, lighter] = std::minmax(means.front(), means.back());
    return std::max(lighter, least_light) / std::max(darker, least_light);
}

}  // namespace lcdqc
