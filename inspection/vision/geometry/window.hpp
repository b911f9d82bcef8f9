#pragma once

#include <opencv2/core.hpp>
#include <optional>

#include "inspection/vision/golden.hpp"

namespace lcdqc {

/// The corners, in mm, of the bezel's opening: where the lit glass ends. `map` is for `small`.
std::optional<Quad> measure_window(const cv::Mat1f& small, const GridMap& map, const Glass& glass);

/// Seats the grid by the opening alone, for a screen that shows nothing. The map is for the whole frame.
std::optional<GridMap> seat_by_window(const cv::Mat1f& small, const Golden& golden);

/// The part of the viewing area that the bezel leaves open, in mm.
cv::Rect2d open_area(const std::optional<Quad>& window, const Glass& glass);

}  // namespace lcdqc
