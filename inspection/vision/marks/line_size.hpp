#pragma once

#include "inspection/vision/marks/blob.hpp"

namespace lcdqc {

struct LineSize {
    cv::Point2d centre;
    double length_px = 0;  ///< Along its curve.
    double width_px = 0;
    double opacity = 0;
};

/// A line's width is the light that each length of it blocks over its opacity.
/// One too fine for the lens to show its opacity is taken to be opaque.
LineSize measure_line(const Blob& blob);

}  // namespace lcdqc
