#include "inspection/vision/quality/focus.hpp"

#include <algorithm>

#include "inspection/vision/image/statistics.hpp"
#include "inspection/vision/quality/edges.hpp"

namespace lcdqc {
namespace {

constexpr int focus_edges_each_way = 6;
constexpr int profile_edges_each_way = 16;
constexpr double window_reach_mm = 0.3;

std::optional<double> typical_blur(const cv::Mat& luma, const GridMap& map, const std::vector<Edge>& edges) {
    std::vector<float> sigmas;
    for (const auto& edge : edges) {
        if (const auto fit = fit_edge(samples_of(luma, map, edge))) {
            sigmas.push_back(static_cast<float>(fit->sigma_px));
        }
    }
    return sigmas.size() * 8 < edges.size() ? std::nullopt : std::optional<double>(median(sigmas));
}

}  // namespace

std::optional<double> dot_blur_px(const cv::Mat& checker_luma, const GridMap& map, const Glass& glass) {
    return typical_blur(checker_luma, map, checker_edges(glass, focus_edges_each_way));
}

EdgeProfile dot_edge_profile(const cv::Mat& checker_luma, const GridMap& map, const Glass& glass) {
    const double reach_px = dot_reach_share * std::min(glass.x.dot_size_mm, glass.y.dot_size_mm) /
                            map.pixel_mm_at(active_corners(glass)[2] / 2);
    const int middle = cvFloor((reach_px - 1) * EdgeProfile::samples_per_px);
    std::vector<std::vector<float>> bins(2 * middle + 1);
    for (const auto& edge : checker_edges(glass, profile_edges_each_way)) {
        const auto samples = samples_of(checker_luma, map, edge);
        if (const auto fit = fit_edge(samples)) {
            for (const auto& [distance_px, light] : samples) {
                const int bin = middle + cvRound(std::copysign(EdgeProfile::samples_per_px, fit->step) *
                                                 (distance_px - fit->offset_px));
                if (bin >= 0 && bin < std::ssize(bins)) {
                    bins[bin].push_back(static_cast<float>(light / std::max(fit->low, fit->low + fit->step)));
                }
            }
        }
    }
    if (middle < 2 * EdgeProfile::samples_per_px || std::ranges::any_of(bins, &std::vector<float>::empty)) {
        return {};
    }
    EdgeProfile profile{cv::Mat1d(1, static_cast<int>(bins.size()))};
    std::ranges::transform(bins, profile.light.begin(), [](const std::vector<float>& bin) { return cv::mean(bin)[0]; });
    return profile;
}

std::optional<double> window_blur_px(const cv::Mat& luma, const GridMap& map, const Quad& window) {
    std::vector<Edge> edges;
    for (int side = 0; side < 4; ++side) {
        const auto length = window.at((side + 1) % 4) - window.at(side);
        const auto along = length / cv::norm(length) * window_reach_mm;
        for (int index = 0; index < focus_edges_each_way; ++index) {
            edges.push_back(
                {window.at(side) + length * ((index + 0.5) / focus_edges_each_way), {along.y, -along.x}, along / 3});
        }
    }
    return typical_blur(luma, map, edges);
}

}  // namespace lcdqc
