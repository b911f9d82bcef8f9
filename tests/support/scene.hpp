#pragma once

#include <opencv2/core.hpp>

#include "inspection/vision/geometry/grid_map.hpp"
#include "patterns/bitmap.hpp"

namespace lcdqc::testing {

/// A snapshot of a module on a breadboard. Colours are BGR in linear light, where 1 clips.
struct Snapshot {
    Glass glass;
    cv::Size frame{640, 400};
    double dot_px = 4.5;
    double turn_degrees = 3;
    double lean = 0.05;  ///< How much further away the right end is than the left.
    cv::Vec3f ground{0.03F, 0.5F, 0.35F};
    cv::Vec3f lit{0.01F, 0.04F, 0.03F};
    double unlit_share = 0.05;  ///< How far an undriven dot shows.
    double light_slope = 0.3;   ///< The share of light lost from left to right.
    double blur_dots = 0.15;

    [[nodiscard]] Quad corners() const;
    [[nodiscard]] cv::Mat take(const Bitmap& dots) const;
};

}  // namespace lcdqc::testing
