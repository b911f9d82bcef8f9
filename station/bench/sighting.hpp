#pragma once

#include <optional>
#include <vector>

#include "inspection/aim/aim.hpp"
#include "station/cycle/unit_under_test.hpp"

// Looking at the seated unit before there is a golden sample.
namespace lcdqc {

cv::Mat photograph_step(UnitUnderTest& unit, Purpose purpose);

/// Shows the address pattern and finds it.
std::optional<Aim> find_glass(UnitUnderTest& unit);

/// One photograph, and what was found in it.
struct Sight {
    cv::Mat photograph;
    std::optional<Aim> found;
    bool simulated = false;
};

/// Shows the dots, finds them and measures the focus.
Sight look_at(UnitUnderTest& unit, const Bitmap& dots);

/// Shows the checker and measures its edges as `judge` does, at full size. Keeps the coarser figure if it cannot.
Focus measure_focus(UnitUnderTest& unit, const Aim& found);

/// The linear light in the middle of each dot.
cv::Mat1f light_of_dots(const cv::Mat& image, const Aim& found);

/// The mean of `light` over the dots that `shown` has at each level.
std::vector<double> light_of_levels(const cv::Mat1f& light, const Bitmap& shown, int levels);

/// The lighter of on and off over the darker, from a photograph of the address pattern.
double contrast_ratio(const cv::Mat& image, const Aim& found);

}  // namespace lcdqc
