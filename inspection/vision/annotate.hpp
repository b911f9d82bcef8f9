#pragma once

#include <opencv2/core.hpp>

#include "inspection/vision/judge.hpp"

namespace lcdqc {

/// The glass, upright, with every finding boxed and numbered, a scale bar, and the worst findings magnified below.
cv::Mat3b annotated_view(const FrameSet& frames, const Inspection& inspection, const Golden& golden, bool simulated,
                         std::size_t most_crops = 3);

/// Where an annotated view has the glass, so that a screen can point into it.
struct ViewLayout {
    int width_px = 0;
    cv::Rect glass;
    cv::Point2d first_mm;  ///< Of the top-left pixel of `glass`.
    double pixel_mm = 0;
};

ViewLayout view_layout(const Glass& glass);

/// One finding magnified, with a scale bar. Empty for one that has no place on the glass.
cv::Mat3b finding_crop(const FrameSet& frames, const Inspection& inspection, const Golden& golden,
                       const Finding& finding);

}  // namespace lcdqc
