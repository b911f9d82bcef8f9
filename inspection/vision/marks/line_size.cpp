#include "inspection/vision/marks/line_size.hpp"

#include <algorithm>
#include <numbers>
#include <queue>

#include "inspection/vision/image/statistics.hpp"
#include "inspection/vision/marks/line_width.hpp"

namespace lcdqc {
namespace {

constexpr double least_slice_px = 10;
constexpr std::size_t least_slices = 6;
constexpr double widest_share = 0.65;  // a scratch tapers: its width is that of its wider part
constexpr double alike_share = 0.12;
constexpr double end_doubt_px = 0.5;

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

/// Less what noise adds to each power on average.
Shadow shadow_of(double depth, double noise) {
    return {depth, square(depth) - square(noise), depth * (square(depth) - 3 * square(noise))};
}

/// A short length of the line.
struct Slice {
    Shadow shadow;
    double weight = 0;
    cv::Point2d centre;
};

/// From one end to the other, following the line however it curls.
std::vector<Slice> slices_of(const Blob& blob, double noise) {
    const auto end = highest_of(distances_from(highest_of(blob.smooth, blob.region), blob.region), blob.region);
    const auto along = distances_from(end, blob.region);
    const double span_px = along(highest_of(along, blob.region)) + 1;
    const double region_width_px = cv::countNonZero(blob.region) / span_px;
    std::vector<Slice> slices(std::max(cvFloor(span_px / std::max(least_slice_px, region_width_px)), 1));
    for (int row = 0; row < along.rows; ++row) {
        for (int column = 0; column < along.cols; ++column) {
            if (along(row, column) >= 0) {
                auto& slice = slices[cvFloor(along(row, column) / span_px * static_cast<double>(slices.size()))];
                const double weight = square(blob.smooth(row, column)) + 1e-9;
                slice.shadow += shadow_of(blob.depth(row, column), noise);
                slice.weight += weight;
                slice.centre += weight * cv::Point2d(column, row);
            }
        }
    }
    for (auto& slice : slices) {
        slice.centre /= std::max(slice.weight, 1e-12);
    }
    return slices;
}

/// Some length of the line, with the shadow of all of that length.
struct Stretch {
    double length_px = 0;
    Shadow shadow;

    [[nodiscard]] float blocked_px() const { return static_cast<float>(shadow.blocked / length_px); }
};

/// All the stretches that are about as wide as the wider part, as one. Where a stretch ends is only known to a part of
/// a pixel, but what it loses by that its neighbour gains.
Stretch wider_part(const std::vector<Stretch>& stretches) {
    std::vector<float> blocked;
    std::ranges::transform(stretches, std::back_inserter(blocked), &Stretch::blocked_px);
    const float wider_px = quantile(blocked, widest_share);
    Stretch part;
    for (const auto& stretch : stretches) {
        if (std::abs(stretch.blocked_px() - wider_px) <= alike_share * std::abs(wider_px)) {
            part.length_px += stretch.length_px;
            part.shadow += stretch.shadow;
        }
    }
    return part;
}

struct Course {
    double length_px = 0;
    Stretch body;  ///< What the width is taken from.
};

/// Too short to curl much, so its length comes from the variance of its shadow.
Course short_course(const std::vector<Slice>& slices, const Spread& spread, double blur_px) {
    const double length_px = std::sqrt(12 * std::max(spread.along - square(blur_px), 0.1));
    Shadow shadow;
    for (const auto& slice : slices) {
        shadow += slice.shadow;
    }
    // The two blurred ends take power / sqrt(pi) sigmas of length off the sum of a square or a cube.
    const auto kept_share = [&](int power) {
        return std::max(1 - power * std::numbers::inv_sqrtpi * blur_px / length_px, 0.5);
    };
    return {length_px, {length_px, {shadow.blocked, shadow.squares / kept_share(2), shadow.cubes / kept_share(3)}}};
}

Course long_course(const std::vector<Slice>& slices) {
    const std::size_t last = slices.size() - 1;
    double length_px = 0;
    std::vector<Stretch> stretches;
    for (std::size_t index = 1; index + 1 < last; ++index) {
        auto both = slices[index].shadow;
        both += slices[index + 1].shadow;
        stretches.push_back({std::max(cv::norm(slices[index + 1].centre - slices[index].centre), 1.0), both.over(2)});
        length_px += stretches.back().length_px;
    }
    const auto body = wider_part(stretches);
    // The end slices are part empty, so their length comes from what they block.
    const double slice_px = length_px / static_cast<double>(stretches.size());
    for (const auto& [end, next] : {std::pair(slices[0], slices[1]), std::pair(slices[last], slices[last - 1])}) {
        length_px += std::clamp((end.shadow.blocked + next.shadow.blocked / 2) / std::max(body.blocked_px(), 1e-9F),
                                slice_px / 2, 1.5 * slice_px);
    }
    return {length_px, body};
}

}  // namespace

LineSize measure_line(const Blob& blob, const EdgeShape& edge, double noise) {
    const auto spread = spread_of(blob.depth);
    const auto slices = slices_of(blob, noise);
    const auto [length_px, body] =
        slices.size() < least_slices ? short_course(slices, spread, blob.blur_px) : long_course(slices);
    const double doubt_share =
        std::hypot(2 * noise / std::sqrt(std::max(body.shadow.squares, 1e-9)), end_doubt_px / body.length_px);
    const double width_px = line_width_px(body.shadow.over(body.length_px), doubt_share, edge, blob.bright);
    return {spread.centre, length_px, width_px, width_px > 0 ? body.blocked_px() / width_px : 0};
}

}  // namespace lcdqc
