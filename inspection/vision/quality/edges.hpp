#pragma once

#include <opencv2/core.hpp>
#include <optional>
#include <vector>

#include "inspection/vision/geometry/grid_map.hpp"

namespace lcdqc {

/// How far to each side of a dot's edge is looked at, as a share of the dot.
inline constexpr double dot_reach_share = 0.5;

/// A straight edge on the glass, by its middle, with how far to look across it and along it.
struct Edge {
    cv::Point2d mm;
    cv::Point2d across_mm;
    cv::Point2d along_mm;
};

/// Two edges each of `dots_each_way` squared driven dots, spread over the checkerboard. Across is into the dot.
std::vector<Edge> checker_edges(const Glass& glass, int dots_each_way);

/// Pixels as they are, by their distance across the edge: interpolating would add blur of its own.
struct EdgeSample {
    double distance_px;
    double light;
};

std::vector<EdgeSample> samples_of(const cv::Mat& luma, const GridMap& map, const Edge& edge);

/// light = low + step * blurred_edge(distance - offset, sigma)
struct EdgeFit {
    double low = 0;
    double step = 0;
    double offset_px = 0;
    double sigma_px = 0;
};

/// Nothing if the two sides are much alike.
std::optional<EdgeFit> fit_edge(const std::vector<EdgeSample>& samples);

}  // namespace lcdqc
