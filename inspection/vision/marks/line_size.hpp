#pragma once

#include "inspection/vision/marks/blob.hpp"
#include "inspection/vision/marks/line_blur.hpp"

namespace lcdqc {

struct LineSize {
    cv::Point2d centre;
    double length_px = 0;  ///< Along its curve.
    double width_px = 0;
    double opacity = 0;
};

/// `noise` is one sigma of a pixel of clean glass, as a share of its light.
LineSize measure_line(const Blob& blob, const EdgeShape& edge, double noise);

}  // namespace lcdqc
