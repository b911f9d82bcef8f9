#include "inspection/aim/pose.hpp"

#include <algorithm>

namespace lcdqc::aiming {
namespace {

// Standard deviations. The first three are about the search's own answer, the rest about a square-on view.
constexpr double place_leeway_dots = 1;
constexpr double size_leeway = 0.2;
constexpr double turn_leeway = 0.2;
constexpr double aspect_leeway = 0.2;
constexpr double shear_leeway = 0.2;
constexpr double lean_leeway = 0.1;  // the change of depth from one end of the glass to the other
constexpr double distortion_leeway = 0.012;
constexpr double maker_gap_x_leeway_dots = 0.25;
constexpr double maker_gap_y_leeway_dots = 0.45;
constexpr double known_gap_leeway_dots = 0.02;
constexpr double most_leeways = 6;
constexpr double least_dot_px = 1.5;

/// Widens the gaps between cells, and returns how far that moves the point at `mm`.
double widen(Axis& axis, double dots, double mm) {
    if (axis.cells == 1) {
        return 0;
    }
    const int cell = axis.nearest_dot(mm) / axis.dots_per_cell;
    axis.cell_pitch_mm += dots * axis.dot_pitch_mm;
    return cell * dots * axis.dot_pitch_mm;
}

}  // namespace

double Placement::dot_px() const {
    return std::sqrt(glass.x.dot_pitch_mm * glass.y.dot_pitch_mm) / map.pixel_mm_at(active_corners(glass)[2] / 2);
}

cv::Matx22d Pose::axes() const {
    const double cos = std::cos(terms[turn]);
    const double sin = std::sin(terms[turn]);
    const double height = std::exp(terms[log_aspect]) * glass.y.dot_pitch_mm / glass.x.dot_pitch_mm;
    return std::exp(terms[log_dot_px]) * cv::Matx22d(cos, -sin, sin, cos) *
           cv::Matx22d(1, terms[shear] * height, 0, height);
}

Placement Pose::placement() const {
    auto seen = glass;
    const auto anchor =
        anchor_mm + cv::Point2d(widen(seen.x, terms[gap_x], anchor_mm.x), widen(seen.y, terms[gap_y], anchor_mm.y));
    const auto to_dots = cv::Matx22d::diag({1 / glass.x.dot_pitch_mm, 1 / glass.y.dot_pitch_mm});
    const auto linear = axes() * to_dots;
    const double reach_mm = std::max(glass.x.active_mm(), glass.y.active_mm());
    const cv::Matx33d from_anchor(1, 0, -anchor.x, 0, 1, -anchor.y, 0, 0, 1);
    const cv::Matx33d view(linear(0, 0), linear(0, 1), 0, linear(1, 0), linear(1, 1), 0, terms[lean_x] / reach_mm,
                           terms[lean_y] / reach_mm, 1);
    const cv::Matx33d to_place(1, 0, terms[x_px], 0, 1, terms[y_px], 0, 0, 1);
    return {seen, {to_place * view * from_anchor, Lens::of_frame(frame, terms[distortion])}};
}

Pose Pose::slid(cv::Point2d by_mm) const {
    const auto pixel = cv::Point2d(terms[x_px], terms[y_px]);
    const auto anchor_seen = [&](const Pose& pose) {
        const auto map = pose.placement().map;
        return map.to_mm(map.lens().distort(pixel));
    };
    // The anchor may change cells, and so have a different number of widened gaps before it.
    auto pose = *this;
    pose.anchor_mm -= by_mm;
    pose.anchor_mm += anchor_seen(*this) - by_mm - anchor_seen(pose);
    return pose;
}

Pose::Terms Pose::usual() const {
    Terms values;
    std::copy_n(terms.val, turn + 1, values.val);
    return values;
}

Pose::Terms Pose::leeway() const {
    const double place_px = place_leeway_dots * std::exp(terms[log_dot_px]);
    const bool any_maker = glass.polarity == Polarity::either;
    Terms leeways;
    leeways[x_px] = leeways[y_px] = place_px;
    leeways[log_dot_px] = size_leeway;
    leeways[turn] = turn_leeway;
    leeways[log_aspect] = aspect_leeway;
    leeways[shear] = shear_leeway;
    leeways[lean_x] = leeways[lean_y] = lean_leeway;
    leeways[gap_x] = any_maker ? maker_gap_x_leeway_dots : known_gap_leeway_dots;
    leeways[gap_y] = any_maker ? maker_gap_y_leeway_dots : known_gap_leeway_dots;
    leeways[distortion] = distortion_leeway;
    return leeways;
}

bool Pose::plausible() const {
    const auto off = (terms - usual()).div(leeway());
    return terms[log_dot_px] > std::log(least_dot_px) &&
           std::all_of(off.val, off.val + count, [](double leeways) { return std::abs(leeways) < most_leeways; });
}

}  // namespace lcdqc::aiming
