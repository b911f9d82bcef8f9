#include "inspection/aim/aim.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <opencv2/imgproc.hpp>
#include <stdexcept>

#include "inspection/aim/dot_reading.hpp"
#include "inspection/aim/search.hpp"
#include "inspection/vision/geometry/dot_grid.hpp"
#include "inspection/vision/image/statistics.hpp"
#include "patterns/sequence.hpp"

namespace lcdqc {
namespace {

constexpr int least_dots = 12;  // lit, and unlit: fewer can be found in any clutter
constexpr int least_dots_beyond_grid = 6;
constexpr double sharp_blur_dots = 0.25;  // beyond this, a lone dot no longer reaches its full contrast
constexpr double focus_samples_per_dot = 6;
constexpr double least_blur_dots = 0.03;
constexpr double blur_step = 1.15;
constexpr int blur_steps = 26;
constexpr double bright_quantile = 0.98;
constexpr double clipped_level = 253;
constexpr double most_clipped_share = 0.01;
constexpr double least_level = 0.4;

std::vector<DotDifference> differences_of(const Bitmap& expected, const Bitmap& seen) {
    std::vector<DotDifference> differences;
    for (int row = 0; row < seen.rows(); ++row) {
        for (int column = 0; column < seen.columns(); ++column) {
            if (expected.at(row, column) != seen.at(row, column)) {
                differences.push_back({row, column, expected.at(row, column), seen.at(row, column)});
            }
        }
    }
    return differences;
}

Focus measure_focus(const aiming::CloseLook& look) {
    const auto& [glass, map] = look.placement;
    const auto raster = Raster::over_dots(glass, focus_samples_per_dot, 0);
    const auto detail = [](const cv::Mat1f& picture) {
        constexpr int side = static_cast<int>(3 * focus_samples_per_dot) | 1;
        cv::Mat1f ground;
        cv::blur(picture, ground, {side, side});
        return cv::Mat1f(picture - ground);
    };
    const auto seen = detail(rectify(look.signal.image, look.signal.map_of(map), raster));
    const auto drive = drive_of(look.reading.dots, glass);
    double best_match = 0;
    Focus focus;
    for (int step = 0; step < blur_steps; ++step) {
        const double blur_dots = least_blur_dots * std::pow(blur_step, step);
        const auto drawn = detail(draw_dots(drive, glass, raster, blur_dots * glass.x.dot_pitch_mm));
        if (const double match = drawn.dot(seen) / cv::norm(drawn); match > best_match) {
            best_match = match;
            focus = {blur_dots * look.placement.dot_px(), blur_dots};
        }
    }
    return focus;
}

Exposure measure_exposure(const cv::Mat3b& photograph, const aiming::Placement& placement) {
    const cv::Mat samples = rectify(photograph, placement.map, Raster::over_dots(placement.glass, 2, 0));
    cv::Mat1f colours;
    samples.reshape(1, static_cast<int>(samples.total())).convertTo(colours, CV_32F);
    cv::Mat1f brightest;
    cv::reduce(colours, brightest, 1, cv::REDUCE_MAX);
    return {quantile(values_of(brightest), bright_quantile) / 255.0,
            cv::countNonZero(brightest >= clipped_level) / static_cast<double>(brightest.total())};
}

}  // namespace

bool Focus::sharp() const {
    return blur_dots <= sharp_blur_dots;
}

Exposure::State Exposure::state() const {
    if (clipped_share > most_clipped_share) {
        return State::clipped;
    }
    return level < least_level ? State::dark : State::good;
}

cv::Mat3b to_plain_colour(const cv::Mat& photograph) {
    cv::Mat plain = photograph;
    if (plain.depth() == CV_16U) {
        photograph.convertTo(plain, CV_8U, 255.0 / 65535);
    }
    if (plain.channels() == 1) {
        cv::cvtColor(plain, plain, cv::COLOR_GRAY2BGR);
    }
    return plain;
}

void check_pattern(const Glass& glass, const Bitmap& expected) {
    if (expected.rows() != glass.rows() || expected.columns() != glass.columns()) {
        throw std::invalid_argument(
            fmt::format("the expected pattern has {} rows of {} dots, but the module has {} of {}", expected.rows(),
                        expected.columns(), glass.rows(), glass.columns()));
    }
    const auto drive = drive_of(expected, glass);
    if (cv::countNonZero(drive > 1) > 0) {
        throw std::invalid_argument(
            fmt::format("the expected pattern has a digit over {}, the module's highest level", glass.levels - 1));
    }
    if (const int lit = cv::countNonZero(drive); std::min(lit, static_cast<int>(drive.total()) - lit) < least_dots) {
        throw std::invalid_argument(fmt::format(
            "the expected pattern needs at least {} lit and {} unlit dots to be found: show text or a checkerboard",
            least_dots, least_dots));
    }
}

std::optional<Aim> aim(const cv::Mat& photograph, const Glass& glass, const Bitmap& expected, Effort effort) {
    check_pattern(glass, expected);
    const aiming::Pattern pattern(glass, expected);
    if (pattern.lit.empty()) {
        throw std::invalid_argument(
            "the expected pattern's dots are too far apart to be found: show text or a checkerboard");
    }
    const auto colour = to_plain_colour(photograph);
    auto look = aiming::search_photograph(colour, pattern, effort);
    if (!look) {
        return std::nullopt;
    }
    const auto& placement = look->placement;
    const auto guide = look->inverse ? inverse_of(expected, glass) : expected;
    if (look->inverse) {
        look->reading = aiming::read_dots(look->colour, placement, guide);
        look->signal.image *= -1;
    }
    const aiming::Sites sites(placement.glass);
    const auto covers = aiming::find_covers(look->reading, sites, guide, placement.glass);
    cv::Mat1b hidden(sites.size(), 0);
    for (const auto& cover : covers) {
        hidden |= cover.sites;
    }
    if (!covers.empty()) {
        look->reading = aiming::read_dots(look->colour, placement, guide, hidden);
    }
    const auto area = active_corners(placement.glass);
    const auto corners = placement.map.to_pixels(area);
    const auto across = corners[1] + corners[2] - corners[0] - corners[3];
    return Aim{.glass = placement.glass,
               .map = placement.map,
               .corners = corners,
               .in_frame = std::ranges::all_of(
                   corners, [&](cv::Point2d corner) { return cv::Rect2d({}, colour.size()).contains(corner); }),
               .corner_doubt_dots = cv::norm(look->place_doubt_dots, cv::NORM_INF),
               .place_doubt_dots = look->place_doubt_dots,
               .dots = look->reading.dots,
               .differences = differences_of(expected, look->reading.dots),
               .reading = look->reading,
               .covers = covers,
               .hidden = hidden,
               .dots_beyond_grid = aiming::dots_on_rim(look->reading) >= least_dots_beyond_grid,
               .counted = look->counted,
               .focus = measure_focus(*look),
               .exposure = measure_exposure(colour, placement),
               .pixels_per_mm = 1 / placement.map.pixel_mm_at(area[2] / 2),
               .pixels_per_dot = placement.dot_px(),
               .turn_degrees = std::atan2(across.y, across.x) * 180 / std::numbers::pi};
}

}  // namespace lcdqc
