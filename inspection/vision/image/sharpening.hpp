#pragma once

#include <opencv2/core.hpp>

#include "inspection/vision/quality/focus.hpp"

namespace lcdqc {

/// What a camera does to look crisp: coded + amount * (coded - blurred(coded, radius)).
/// Done to coded values, it shrinks every dark mark, so it is undone before anything is sized.
struct Sharpening {
    double amount = 0;
    double radius_px = 1;
};

/// From the halo just inside a driven dot, where the glass itself is flat. No halo gives an amount of 0.
Sharpening measure_sharpening(const EdgeProfile& edge, bool bright_dots);

/// `coded` as it was before the camera sharpened it. `samples_per_px` is for a finely sampled profile.
cv::Mat unsharpened(const cv::Mat& coded, const Sharpening& sharpening, double samples_per_px = 1);

}  // namespace lcdqc
