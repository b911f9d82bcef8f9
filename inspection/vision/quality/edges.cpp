#include "inspection/vision/quality/edges.hpp"

#include <algorithm>

#include "inspection/vision/image/linear_light.hpp"
#include "inspection/vision/image/statistics.hpp"

namespace lcdqc {
namespace {

constexpr double dot_length_share = 0.3;  // of a dot, each way along its edge
constexpr double min_step_share = 0.15;   // of the brighter side
constexpr double close_reach_sigmas = 3.5;
constexpr double min_sigma_px = 0.3;

EdgeFit refine(EdgeFit fit, const std::vector<EdgeSample>& samples, double reach_px) {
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

}  // namespace

std::vector<Edge> checker_edges(const Glass& glass, int dots_each_way) {
    const cv::Point2d across(glass.x.dot_size_mm, 0);
    const cv::Point2d down(0, glass.y.dot_size_mm);
    std::vector<Edge> edges;
    for (int index = 0; index < dots_each_way * dots_each_way; ++index) {
        const int row = (2 * (index / dots_each_way) + 1) * glass.rows() / (2 * dots_each_way);
        const int near = (2 * (index % dots_each_way) + 1) * (glass.columns() - 1) / (2 * dots_each_way);
        const cv::Point2d driven(glass.x.centre_mm(near + 1 - (row + near) % 2), glass.y.centre_mm(row));
        const double side = index % 2 == 0 ? 0.5 : -0.5;
        edges.push_back({driven + side * across, -2 * side * dot_reach_share * across, down * dot_length_share});
        edges.push_back({driven + side * down, -2 * side * dot_reach_share * down, across * dot_length_share});
    }
    return edges;
}

std::vector<EdgeSample> samples_of(const cv::Mat& luma, const GridMap& map, const Edge& edge) {
    const auto middle = map.to_pixel(edge.mm);
    const auto across = map.to_pixel(edge.mm + edge.across_mm) - middle;
    const auto along = map.to_pixel(edge.mm + edge.along_mm) - middle;
    const auto normal = cv::Point2d(along.y, -along.x) / std::copysign(cv::norm(along), across.cross(along));
    const double reach = std::hypot(cv::norm(across), cv::norm(along)) + 1;
    const auto box =
        cv::Rect(middle - cv::Point2d(reach, reach), middle + cv::Point2d(reach, reach)) & cv::Rect({}, luma.size());
    std::vector<EdgeSample> samples;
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

std::optional<EdgeFit> fit_edge(const std::vector<EdgeSample>& samples) {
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

}  // namespace lcdqc
