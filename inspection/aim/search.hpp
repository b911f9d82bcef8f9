#pragma once

#include <opencv2/core.hpp>
#include <optional>

#include "inspection/aim/aim.hpp"
#include "inspection/aim/close_look.hpp"

namespace lcdqc::aiming {

/// Searches an 8-bit BGR photograph for the pattern, likeliest views first. Nothing unless the dots read bear it out.
std::optional<CloseLook> search_photograph(const cv::Mat3b& photograph, const Pattern& pattern, Effort effort);

}  // namespace lcdqc::aiming
