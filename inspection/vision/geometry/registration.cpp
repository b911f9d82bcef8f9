#include "inspection/vision/geometry/registration.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/geometry/dot_grid.hpp"
#include "inspection/vision/geometry/pattern_search.hpp"
#include "inspection/vision/geometry/window.hpp"

namespace lcdqc {
namespace {

constexpr double seating_shift_mm = 3;
constexpr double seating_turn_rad = 0.12;
constexpr double min_matched_share = 0.1;
constexpr double perspective_matched_share = 0.7;  // with less, the dead part would be extrapolated
constexpr double first_reach_dots = 3;
constexpr double min_first_correlation = 0.3;

/// A difference of two frames, which holds nothing but dots, and the dots that it should hold.
struct Signal {
    cv::Mat1f image;
    cv::Mat1f values;
};

Signal difference(const FrameSet& frames, Purpose shown, Purpose less, const Glass& glass, bool bright_dots) {
    const auto& one = frames[shown].small;
    const auto& other = frames[less].small;
    return {bright_dots ? one - other : other - one,
            drive_of(frames.step(shown).dots, glass) - drive_of(frames.step(less).dots, glass)};
}

double correlation(const cv::Mat1f& one, const cv::Mat1f& other) {
    const cv::Mat1f a = one - cv::mean(one);
    const cv::Mat1f b = other - cv::mean(other);
    return a.dot(b) / std::max(cv::norm(a) * cv::norm(b), 1e-12);
}

/// Memory that repeats a line fits `address` in two places, but only one of them covers all the dots of `fine`.
std::optional<GridMap> seat_by_dots(const Signal& address, const Signal& fine, const Glass& glass,
                                    const GridMap& start) {
    const double reach_mm = seating_shift_mm + seating_turn_rad * cv::norm(active_corners(glass)[2]) / 2;
    const auto seatings =
        agreed_seatings(find_patches(address.image, address.values, glass, start, reach_mm), glass, start);
    if (seatings.empty()) {
        return std::nullopt;
    }
    const auto light_on_dots = [&](const GridMap& map) {
        const DotReader reader(glass, map);
        return reader.read(address.image).dot(address.values) + reader.read(fine.image).dot(fine.values);
    };
    return seatings.size() == 1 ? seatings.front() : std::ranges::max(seatings, {}, light_on_dots);
}

/// The corners of all that changes between two frames, in clockwise order.
std::optional<Quad> outline_of_change(const cv::Mat1f& one, const cv::Mat1f& other) {
    cv::Mat1f change;
    cv::absdiff(one, other, change);
    cv::medianBlur(change, change, 5);
    cv::Mat1b changed;
    cv::normalize(change, changed, 0, 255, cv::NORM_MINMAX, CV_8U);
    cv::threshold(changed, changed, 0, 255, cv::THRESH_OTSU);
    std::vector<cv::Point> points;
    cv::findNonZero(changed, points);
    if (points.size() < 4) {
        return std::nullopt;
    }
    std::vector<cv::Point> hull;
    cv::convexHull(points, hull);
    std::array<cv::Point2f, 4> box;
    cv::minAreaRect(hull).points(box.data());
    Quad corners;
    for (int corner = 0; corner < 4; ++corner) {
        const auto direction = [&](int other_corner) {
            const cv::Point2d side = box.at(corner) - box.at(other_corner % 4);
            return side / std::max(cv::norm(side), 1.0);
        };
        const auto outward = direction(corner + 1) + direction(corner + 3);
        corners.at(corner) = std::ranges::max(hull, {}, [&](cv::Point point) { return outward.ddot(point); });
    }
    const double turn = (corners[1] - corners[0]).cross(corners[3] - corners[0]);
    if (turn < 0) {
        std::ranges::reverse(corners);
    }
    return turn != 0 ? std::optional(corners) : std::nullopt;
}

}  // namespace

std::optional<Registration> register_unit(const FrameSet& frames, const Golden& golden, bool lamp_only) {
    const auto& glass = golden.glass;
    const bool bright = golden.look.bright_dots;
    const auto address = lamp_only ? difference(frames, Purpose::lamp_address, Purpose::bare, glass, bright)
                                   : difference(frames, Purpose::address, Purpose::address_inverse, glass, bright);
    const auto fine =
        lamp_only ? address : difference(frames, Purpose::checker, Purpose::checker_inverse, glass, bright);
    const auto start = golden.rig.map.shrunk(golden.rig.shrink);

    if (const auto seated = seat_by_dots(address, fine, glass, start)) {
        auto fit = fit_grid(fine.image, fine.values, glass, *seated, Freedom::perspective);
        if (fit.matched_share < perspective_matched_share) {
            fit = fit_grid(fine.image, fine.values, glass, *seated, Freedom::seating);
        }
        return Registration{(fit.matched_share < min_matched_share ? *seated : fit.map).shrunk(1.0 / golden.rig.shrink),
                            FoundBy::dots};
    }
    Signal turned{address.image, {}};
    cv::flip(address.values, turned.values, -1);
    if (const auto seated = seat_by_dots(turned, turned, glass, start)) {
        return Registration{seated->shrunk(1.0 / golden.rig.shrink), FoundBy::upside_down};
    }
    if (const auto seated = seat_by_window(frames[lamp_only ? Purpose::bare : plain_step(glass)].small, golden)) {
        return Registration{*seated, FoundBy::window};
    }
    return std::nullopt;
}

std::optional<FirstSight> find_first(const FrameSet& frames, const Glass& glass, int shrink) {
    const auto& on = frames[Purpose::all_on].small;
    const auto& off = frames[Purpose::all_off].small;
    auto corners = outline_of_change(on, off);
    if (!corners) {
        return std::nullopt;
    }
    FirstSight sight{.bright_dots = cv::mean(on)[0] > cv::mean(off)[0]};
    const auto address = difference(frames, Purpose::address, Purpose::address_inverse, glass, sight.bright_dots);
    const auto checker = difference(frames, Purpose::checker, Purpose::checker_inverse, glass, sight.bright_dots);
    const auto lens =
        GridMap(cv::Matx33d::eye(), Lens::of_frame(frames[Purpose::all_on].luma.size())).shrunk(shrink).lens();

    double best = min_first_correlation;
    std::optional<GridMap> found;
    for (int way = 0; way < 8; ++way) {
        if (way == 4) {
            std::ranges::reverse(*corners);
        }
        std::ranges::rotate(*corners, corners->begin() + 1);
        auto map = GridMap::from_corners(active_corners(glass), *corners, lens);
        const auto ties =
            find_patches(address.image, address.values, glass, map, first_reach_dots * glass.x.dot_pitch_mm);
        constexpr std::size_t ties_for_a_lens = 10;
        map = ties.size() < ties_for_a_lens ? map : fit_map(map, ties, Freedom::perspective_and_lens);
        if (const double fit = correlation(DotReader(glass, map).read(address.image), address.values); fit > best) {
            best = fit;
            found = map;
            sight.mirrored = way >= 4;
        }
    }
    if (!found) {
        return std::nullopt;
    }
    for (int round = 0; round < 2; ++round) {
        found = fit_grid(checker.image, checker.values, glass, *found, Freedom::perspective_and_lens).map;
    }
    sight.map = found->shrunk(1.0 / shrink);
    return sight;
}

}  // namespace lcdqc
