#pragma once

#include <opencv2/core.hpp>
#include <vector>

#include "inspection/standard/readings.hpp"

namespace lcdqc {

/// What the module was told to show in one photograph, and what it showed.
struct DotTrial {
    Bitmap asked;
    Bitmap seen;
    cv::Mat1b hidden;  ///< Dots under a blot.
    cv::Mat1b loose;   ///< Dots whose place is a guess, so that others may have been seen in their stead.
};

/// Whether the patterns differ and the pictures do not.
bool never_changes(const std::vector<DotTrial>& trials);

/// Each dot's fault, by all that the trials show of it.
std::vector<FaultyDot> faulty_dots(const std::vector<DotTrial>& trials, const Glass& glass);

DotsTried dots_tried(const std::vector<DotTrial>& trials);

int count_differences(const Bitmap& one, const Bitmap& other);

}  // namespace lcdqc
