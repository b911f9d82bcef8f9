#pragma once

#include <opencv2/core.hpp>

#include "patterns/bitmap.hpp"
#include "patterns/glass.hpp"

namespace lcdqc::aiming {

struct Reading {
    Bitmap dots;
    /// From unlit to lit, over the scatter of dots about their level.
    double clarity = 0;
    /// The sum of squares between the measured and the expected levels, a dot counting for 1 at most.
    double misfit = 0;
};

/// Measured values, which rise with drive.
struct Samples {
    cv::Mat1f dots;
    /// For each dot row, the bare glass between each cell and the next. Empty on a graphic module.
    cv::Mat1f gaps;
};

/// Decides each dot. `expected` only says which dots to take the first lit and unlit levels from, as quantiles of many;
/// no decision looks at it.
Reading decide_dots(const Samples& samples, const Bitmap& expected, const Glass& glass);

}  // namespace lcdqc::aiming
