#pragma once

#include <opencv2/core.hpp>

namespace lcdqc {

/// Light adds and shadows multiply only once the sRGB coding is undone. `coded` has 8 or 16 bits and one channel.
cv::Mat1f to_linear(const cv::Mat& coded);

/// The mean linear light of each block of `factor` by `factor` pixels, in as many channels as `coded` has.
cv::Mat shrink_to_linear(const cv::Mat& coded, int factor);

/// Back to 8-bit sRGB, to be looked at.
cv::Mat to_srgb(const cv::Mat& linear);

/// Of a linear BGR colour with sRGB's primaries: CIE Y, and CIE 1976 u'v'.
double luminance(const cv::Vec3d& bgr);
cv::Vec2d chromaticity(const cv::Vec3d& bgr);

}  // namespace lcdqc
