#pragma once

#include "inspection/vision/marks/blob.hpp"

namespace lcdqc {

struct RoundSize {
    cv::Point2d centre;
    double diameter_px = 0;  ///< The mean of its long and short axes.
    double opacity = 0;
    bool hollow = false;      ///< A rim round a clearer middle: a bubble.
    double edge_blur_px = 0;  ///< Far more than the lens's for a shadow that is not on the glass.
};

/// A solid mark's area is the light that it blocks over its opacity. A hollow one is fitted with a blurred ring.
RoundSize measure_round(const Blob& blob);

/// Whether it is too soft to be on the glass, which the lens is focused on.
bool is_out_of_focus(const RoundSize& size, const Blob& blob);

}  // namespace lcdqc
