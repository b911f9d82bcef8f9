#pragma once

#include <opencv2/core.hpp>

#include "patterns/bitmap.hpp"
#include "patterns/glass.hpp"

namespace lcdqc::aiming {

struct Reading {
    Bitmap dots;
    /// From unlit to lit, over the scatter of dots about their level.
    double clarity = 0;
};

/// Decides each dot from its measured value, which rises with drive. `expected` only says which dots to take the first
/// lit and unlit levels from, as quantiles of many; no decision looks at it.
Reading decide_dots(const cv::Mat1f& values, const Bitmap& expected, const Glass& glass);

}  // namespace lcdqc::aiming
