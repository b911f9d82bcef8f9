#pragma once

#include <opencv2/core.hpp>

#include "inspection/aim/aim.hpp"

namespace lcdqc {

/// The photograph with the dot area outlined, above the glass seen square on with its cells and differences marked.
cv::Mat3b draw_aim(const cv::Mat& photograph, const Aim& aim);

}  // namespace lcdqc
