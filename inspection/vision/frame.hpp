#pragma once

#include <opencv2/core.hpp>

#include "inspection/vision/golden.hpp"
#include "patterns/sequence.hpp"

namespace lcdqc {

/// One step's image, made ready for judging. Frames are independent, so each can be prepared as it arrives.
struct Frame {
    cv::Mat luma;      ///< Every pixel, still sRGB-coded, 8 or 16 bits.
    cv::Mat1f small;   ///< Linear light, shrunk to a few pixels a dot, with known dust taken out.
    cv::Mat3f colour;  ///< The same in BGR, for the steps that need it.
};

/// Other steps may be decoded to luma alone, which is quicker.
bool needs_colour(const Glass& glass, Purpose purpose);

/// `image` is sRGB-coded, 8 or 16 bits, grey or BGR. Throws std::invalid_argument unless it is the golden's size.
Frame prepare_frame(const cv::Mat& image, Purpose purpose, const Golden& golden);

}  // namespace lcdqc
