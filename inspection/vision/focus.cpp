#include "inspection/vision/focus.hpp"

#include <algorithm>

#include "inspection/vision/linear_light.hpp"
#include "inspection/vision/statistics.hpp"

namespace lcdqc {
namespace {

constexpr int focus_edges_each_way = 6;
constexpr int profile_edges_each_way = 16;
constexpr double dot_reach_share = 0.5;   // of a dot, to each side of its edge
constexpr double dot_length_share = 0.3;  // of a dot, each way along its edge
constexpr double window_reach_mm = 0.3;
constexpr double min_step_share = 0.15;  // of the brighter side
constexpr double close_reach_sigmas = 3.5;
constexpr double min_sigma_px = 0.3;

/// A straight edge on the glass, by its middle, with how far to look across it and along it.
struct Edge {
    cv::Point2d mm;
    cv::Point2d across_mm;
    cv::Point2d along_mm;
};

/// Pixels as they are, by their distance from the edge: interpolating would add blur of its own.
struct Sample {
    double distance_px;
    double light;
};

/// light = low + step * blurred_edge(distance - offset, sigma)
struct EdgeFit {
    double low = 0;
    double step = 0;
    double offset_px = 0;
    double sigma_px = 0;
};

std::vector<Sample> samples_of(const cv::Mat& luma, const GridMap& map, const Edge& edge) {
    const auto middle = map.to_pixel(edge.mm);
    const auto across = map.to_pixel(edge.mm + edge.across_mm) - middle;
    const auto along = map.to_pixel(edge.mm + edge.along_mm) - middle;
    const auto normal = cv::Point2d(along.y, -along.x) / cv::norm(along);
    const double reach = std::hypot(cv::norm(across), cv::norm(along)) + 1;
    const auto box =
        cv::Rect(middle - cv::Point2d(reach, reach), middle + cv::Point2d(reach, reach)) & cv::Rect({}, luma.size());
    std::vector<Sample> samples;
    const auto light = box.empty() ? cv::Mat1f() : to_linear(luma(box));
    for (int row = 0; row < light.rows; ++row) {
        for (int column = 0; column < light.cols; ++column) {
            const auto from_middle = cv::Point2d(box.x + column, box.y + row) - middle;
            if (std::abs(from_middle.ddot(along)) <= along.ddot(along) &&
                std::abs(from_middle.ddot(normal)) <= cv::norm(across)) {
                samples.push_back({from_middle.ddot(normal), light(row, column)});
            }
        }
    }
    return samples;
}

EdgeFit refine(EdgeFit fit, const std::vector<Sample>& samples, double reach_px) {
    constexpr int rounds = 6;
    const double middle_px = fit.offset_px;
    for (int round = 0; round < rounds; ++round) {
        cv::Matx44d normal = cv::Matx44d::eye() * 1e-9;
        cv::Vec4d pull;
        for (const auto& [distance_px, light] : samples) {
            if (std::abs(distance_px - middle_px) <= reach_px) {
                const double sigmas = (distance_px - fit.offset_px) / fit.sigma_px;
                const double rise = blurred_edge(sigmas, 1);
                const double slope = fit.step * std::exp(-square(sigmas) / 2) / (std::sqrt(2 * CV_PI) * fit.sigma_px);
                const cv::Vec4d effect(1, rise, -slope, -slope * sigmas);
                normal += effect * effect.t();
                pull += effect * (light - fit.low - fit.step * rise);
            }
        }
        const cv::Vec4d change = normal.solve(pull, cv::DECOMP_LU);
        fit = {fit.low + change[0], fit.step + change[1],
               fit.offset_px + std::clamp(change[2], -fit.sigma_px, fit.sigma_px),
               std::max(fit.sigma_px + std::clamp(change[3], -fit.sigma_px / 2, fit.sigma_px / 2), min_sigma_px)};
    }
    return fit;
}

std::optional<EdgeFit> fit_edge(const std::vector<Sample>& samples) {
    std::array<std::vector<float>, 2> sides;
    double reach_px = 0;
    for (const auto& sample : samples) {
        sides.at(sample.distance_px > 0 ? 1 : 0).push_back(static_cast<float>(sample.light));
        reach_px = std::max(reach_px, std::abs(sample.distance_px));
    }
    const double before = median(sides[0]);
    const double after = median(sides[1]);
    if (sides[0].empty() || sides[1].empty() || std::abs(after - before) <= min_step_share * std::max(before, after)) {
        return std::nullopt;
    }
    const auto fit = refine({before, after - before, 0, reach_px / 4}, samples, reach_px);
    // Again, close in, where the shadows that a lamp throws matter less.
    return refine(fit, samples, std::max(close_reach_sigmas * fit.sigma_px, 3.0));
}

std::optional<double> typical_blur(const cv::Mat& luma, const GridMap& map, const std::vector<Edge>& edges) {
    std::vector<float> sigmas;
    for (const auto& edge : edges) {
        if (const auto fit = fit_edge(samples_of(luma, map, edge))) {
            sigmas.push_back(static_cast<float>(fit->sigma_px));
        }
    }
    return sigmas.size() * 8 < edges.size() ? std::nullopt : std::optional<double>(median(sigmas));
}

std::vector<Edge> checker_edges(const Glass& glass, int edges_each_way) {
    const cv::Point2d across(glass.x.dot_size_mm, 0);
    const cv::Point2d down(0, glass.y.dot_size_mm);
    std::vector<Edge> edges;
    for (int index = 0; index < edges_each_way * edges_each_way; ++index) {
        const int row = (2 * (index / edges_each_way) + 1) * glass.rows() / (2 * edges_each_way);
        const int near = (2 * (index % edges_each_way) + 1) * (glass.columns() - 1) / (2 * edges_each_way);
        const cv::Point2d driven(glass.x.centre_mm(near + 1 - (row + near) % 2), glass.y.centre_mm(row));
        const double side = index % 2 == 0 ? 0.5 : -0.5;
        edges.push_back({driven + side * across, across * dot_reach_share, down * dot_length_share});
        edges.push_back({driven + side * down, down * dot_reach_share, across * dot_length_share});
    }
    return edges;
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
