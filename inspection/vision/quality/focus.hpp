#pragma once

#include <opencv2/core.hpp>
#include <optional>

#include "inspection/vision/geometry/grid_map.hpp"

namespace lcdqc {

/// The sigma, in pixels, of the blur on the edges of a checkerboard's dots. Nothing if no edge shows.
std::optional<double> dot_blur_px(const cv::Mat& checker_luma, const GridMap& map, const Glass& glass);

/// The mean linear light across the edges of a checkerboard's dots, from the dark side to the bright.
struct EdgeProfile {
    static constexpr int samples_per_px = 4;
    cv::Mat1d light;  ///< One row, centred on the edge. Empty if no edge shows.
};

EdgeProfile dot_edge_profile(const cv::Mat& checker_luma, const GridMap& map, const Glass& glass);

/// The blur on the edge of the bezel, which shows when no dot does.
std::optional<double> window_blur_px(const cv::Mat& luma, const GridMap& map, const Quad& window);

}  // namespace lcdqc
