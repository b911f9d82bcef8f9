#include "inspection/vision/marks/line_size.hpp"

#include <algorithm>
#include <numbers>
#include <queue>

#include "inspection/vision/statistics.hpp"

namespace lcdqc {
namespace {

constexpr double opaque = 0.95;  // flare and glare fill in even a black fibre
constexpr double opaque_doubt = 0.06;
constexpr double resolved_sigmas = 3.2;  // a line this wide shows enough of its own opacity
constexpr double least_slice_px = 10;
constexpr std::size_t least_slices = 6;
constexpr double widest_share = 0.65;  // a scratch tapers: its width is that of its wider part

/// The length of the shortest way from `start` to each pixel, staying inside `region`; -1 outside.
cv::Mat1f distances_from(cv::Point start, const cv::Mat1b& region) {
    cv::Mat1f distances(region.size(), -1.0F);
    using Reached = std::tuple<float, int, int>;
    std::priority_queue<Reached, std::vector<Reached>, std::greater<>> front;
    const cv::Rect bounds({}, region.size());
    for (front.emplace(0.0F, start.x, start.y); !front.empty();) {
        const auto [distance, x, y] = front.top();
        front.pop();
        if (distances(y, x) >= 0) {
            continue;
        }
        distances(y, x) = distance;
        for (int around = 0; around < 9; ++around) {
            const cv::Point next(x + around % 3 - 1, y + around / 3 - 1);
            if (bounds.contains(next) && region(next) != 0 && distances(next) < 0) {
                front.emplace(distance + (around % 2 == 0 ? std::numbers::sqrt2_v<float> : 1), next.x, next.y);
            }
        }
    }
    return distances;
}

cv::Point highest_of(const cv::Mat1f& image, const cv::Mat1b& where) {
    cv::Point at;
    cv::minMaxLoc(image, nullptr, nullptr, nullptr, &at, where);
    return at;
}

/// A short length of the line.
struct Slice {
    double blocked = 0;
    double squares = 0;
    double weight = 0;
    cv::Point2d centre;
};

/// From one end to the other, following the line however it curls.
std::vector<Slice> slices_of(const Blob& blob) {
    const auto end = highest_of(distances_from(highest_of(blob.smooth, blob.region), blob.region), blob.region);
    const auto along = distances_from(end, blob.region);
    const double span_px = along(highest_of(along, blob.region)) + 1;
    const double region_width_px = cv::countNonZero(blob.region) / span_px;
    std::vector<Slice> slices(std::max(cvFloor(span_px / std::max(least_slice_px, region_width_px)), 1));
    for (int row = 0; row < along.rows; ++row) {
        for (int column = 0; column < along.cols; ++column) {
            if (along(row, column) >= 0) {
                auto& slice = slices[cvFloor(along(row, column) / span_px * static_cast<double>(slices.size()))];
                const double depth = blob.depth(row, column);
                const double weight = square(blob.smooth(row, column)) + 1e-9;
                slice = {slice.blocked + depth, slice.squares + square(depth), slice.weight + weight,
                         slice.centre + weight * cv::Point2d(column, row)};
            }
        }
    }
    for (auto& slice : slices) {
        slice.centre /= std::max(slice.weight, 1e-12);
    }
    return slices;
}

/// The width of the bar that, once blurred, has this (sum of depths)^2 / (sum of squared depths) across it.
double bar_width_px(double apparent_px, double sigma) {
    double low = 0;
    double high = apparent_px;
    for (int round = 0; round < 20; ++round) {
        const double width = (low + high) / 2;
        const double half = width / (2 * sigma);
        const double squares =
            width * std::erf(half) + 2 * sigma * std::numbers::inv_sqrtpi * std::expm1(-square(half));
        (square(width) / squares < apparent_px ? low : high) = width;
    }
    return low;
}

/// There are two widths to be had: from the light that one pixel of length blocks, if the line is opaque, and from
/// how far that shadow is spread, if the blur is known. The first is the better for a fine line.
void set_width(LineSize& size, const Blob& blob, double blocked_px, double squares_px) {
    const double by_light = blocked_px / opaque;
    const double by_spread = std::max(bar_width_px(square(blocked_px) / std::max(squares_px, 1e-9), blob.blur_px), 0.1);
    const double light_variance = square(opaque_doubt * by_light);
    const double spread_variance = square(12 * square(blob.blur_px) * Blob::blur_doubt_share / by_spread);
    const bool resolved = by_spread > resolved_sigmas * blob.blur_px;
    if (resolved && square(by_spread - by_light) > 9 * (light_variance + spread_variance)) {
        size.width_px = by_spread;  // it is not opaque
    } else if (blob.bright) {
        size.width_px = std::min(by_light, std::max(by_spread, 1.0));
    } else {
        size.width_px = std::lerp(by_light, by_spread, light_variance / (light_variance + spread_variance));
    }
    size.width_px = std::max(size.width_px, blocked_px / blob.most_opacity());
    size.opacity = blocked_px / std::max(size.width_px, 1e-9);
}

}  // namespace

LineSize measure_line(const Blob& blob) {
    const auto spread = spread_of(blob.depth);
    LineSize size{.centre = spread.centre};
    const auto slices = slices_of(blob);
    if (slices.size() < least_slices) {
        size.length_px = std::sqrt(12 * std::max(spread.along - square(blob.blur_px), 0.1));
        const double full_depth_px =
            std::max(size.length_px - 2 * std::numbers::inv_sqrtpi * blob.blur_px, size.length_px / 2);
        set_width(size, blob, spread.weight / size.length_px, blob.depth.dot(blob.depth) / full_depth_px);
        return size;
    }
    const auto gap_px = [&](std::size_t index) { return cv::norm(slices[index + 1].centre - slices[index].centre); };
    const std::size_t last = slices.size() - 1;
    std::vector<float> blocked;
    std::vector<float> squares;
    for (std::size_t index = 1; index + 1 < last; ++index) {
        const double length_px = std::max(gap_px(index), 1.0);
        size.length_px += length_px;
        blocked.push_back(static_cast<float>((slices[index].blocked + slices[index + 1].blocked) / (2 * length_px)));
        squares.push_back(static_cast<float>((slices[index].squares + slices[index + 1].squares) / (2 * length_px)));
    }
    const double blocked_px = std::max<double>(quantile(blocked, widest_share), 1e-9);
    set_width(size, blob, blocked_px, quantile(squares, widest_share));
    // The end slices are part empty, so their length comes from what they block.
    const double slice_px = size.length_px / static_cast<double>(blocked.size());
    for (const auto& [end, next] : {std::pair(slices[0], slices[1]), std::pair(slices[last], slices[last - 1])}) {
        size.length_px += std::clamp((end.blocked + next.blocked / 2) / blocked_px, slice_px / 2, 1.5 * slice_px);
    }
    return size;
}

}  // namespace lcdqc
