#pragma once

#include <opencv2/core.hpp>

#include "inspection/aim/sites.hpp"
#include "patterns/bitmap.hpp"

namespace lcdqc::aiming {

struct Reading {
    Bitmap dots;
    /// From unlit to lit, over the scatter of dots about their level.
    double clarity = 0;

    // For each site, in shares of the way from unlit to lit.
    cv::Mat1f seen;
    cv::Mat1f unexplained;  ///< What is left once its level and its neighbours' glow are taken off.
    cv::Mat1f separation;   ///< Between a dot's level and the next likeliest, with the neighbours that it has.
    cv::Mat1f margin;       ///< How far a dot lies from half way between those two.
    cv::Mat1f contrast;     ///< Over the photograph's typical contrast.
    cv::Mat3f colours;      ///< As photographed: BGR from 0 to 255.
};

/// Decides each dot from the values at its sites, which rise with drive. Hidden sites teach it nothing.
/// `expected` only shows where to take the first lit and unlit levels from; no decision looks at it.
Reading decide_dots(const cv::Mat1f& values, const cv::Mat1b& hidden, const Sites& sites, const Bitmap& expected,
                    const Glass& glass);

}  // namespace lcdqc::aiming
