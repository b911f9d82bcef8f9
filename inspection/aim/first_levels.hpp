#pragma once

#include <opencv2/core.hpp>

namespace lcdqc::aiming {

/// At each site, the value of an unlit dot, and how far a lit one lies above it.
struct Levels {
    cv::Mat1f ground;
    cv::Mat1f contrast;
    double typical_contrast = 0;
};

/// Of the typical contrast: anything fainter is a ghost, and not the pattern.
inline constexpr double least_contrast_share = 0.5;

/// Measures the levels where the glass plainly shows the expected pattern, and carries them from there to every site.
/// Light changes gently and dots change in steps, so it follows the one and not the other. Thus a solid block that was
/// not expected is no brighter ground, and blank glass under expected text is no fainter contrast.
/// `usable` marks the dots to go by; `steps` is the number of steps from unlit to fully lit.
Levels first_levels(const cv::Mat1f& values, const cv::Mat1f& expected_drive, const cv::Mat1b& usable, int steps);

}  // namespace lcdqc::aiming
