#include "inspection/vision/geometry/window.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/image/statistics.hpp"

namespace lcdqc {
namespace {

constexpr int probes_per_side = 12;
constexpr double probe_step_mm = 0.025;
constexpr double probe_reach_mm = 1.5;     // past the datasheet's viewing area
constexpr double max_bezel_share = 0.6;    // of the glass's light, or there is no edge to find
constexpr double size_tolerance_mm = 1.0;  // between a blob and the golden sample's window

/// From just outside the dots, outward: how far on the light falls halfway to the bezel's.
std::optional<cv::Point2d> probe(const cv::Mat1f& small, const GridMap& map, cv::Point2d from, cv::Point2d outward,
                                 double reach_mm) {
    cv::Mat2f pixels(1, cvCeil(reach_mm / probe_step_mm));
    for (int step = 0; step < pixels.cols; ++step) {
        pixels.at<cv::Point2f>(step) = map.to_pixel(from + outward * (step * probe_step_mm));
    }
    cv::Mat1f profile;
    cv::remap(small, profile, pixels, cv::noArray(), cv::INTER_LINEAR, cv::BORDER_REPLICATE);
    const auto values = values_of(profile);
    const float glass = median({values.begin(), values.end() - cvRound(probe_reach_mm / probe_step_mm)});
    const float bezel = quantile(values, 0.1);
    const float half = (glass + bezel) / 2;
    // The last fall, so that a mark on the glass is not taken for the bezel.
    const auto darkest = std::find_if(values.rbegin(), values.rend(), [&](float value) { return value <= bezel; });
    const auto last_lit = std::find_if(darkest, values.rend(), [&](float value) { return value > half; });
    if (bezel > max_bezel_share * glass || last_lit == values.rend()) {
        return std::nullopt;
    }
    const double steps =
        static_cast<double>(values.rend() - last_lit - 1) + (*last_lit - half) / (*last_lit - *(last_lit - 1));
    return from + outward * (steps * probe_step_mm);
}

/// The side as a homogeneous line.
std::optional<cv::Vec3d> measure_side(const cv::Mat1f& small, const GridMap& map, const Glass& glass, int side) {
    const auto corners = active_corners(glass);
    const auto along = corners.at((side + 1) % 4) - corners.at(side);
    const auto outward = cv::Point2d(along.y, -along.x) / cv::norm(along);
    const double margin_mm = (side % 2 == 0 ? glass.y : glass.x).margin_mm();
    std::vector<cv::Point2f> points;
    for (int index = 0; index < probes_per_side; ++index) {
        const auto from = corners.at(side) + along * ((index + 0.5) / probes_per_side) + outward * (margin_mm / 4);
        if (const auto edge = probe(small, map, from, outward, margin_mm * 3 / 4 + probe_reach_mm)) {
            points.emplace_back(*edge);
        }
    }
    if (points.size() < probes_per_side / 2) {
        return std::nullopt;
    }
    cv::Vec4f line;
    cv::fitLine(points, line, cv::DIST_L1, 0, 1e-3, 1e-4);
    return cv::Vec3d(line[2], line[3], 1).cross({line[0], line[1], 0});
}

GridMap seat_on(const GridMap& map, const Quad& window, const Quad& seen_mm) {
    std::vector<Tie> ties;
    for (std::size_t corner = 0; corner < window.size(); ++corner) {
        ties.push_back({window[corner], map.to_pixel(seen_mm[corner])});
    }
    return fit_map(map, ties, Freedom::seating);
}

/// The box round the largest lit region, in the golden sample's mm.
std::optional<Quad> lit_box(const cv::Mat1f& small, const GridMap& map, const Glass& glass) {
    const auto middle = active_corners(glass)[2] / 2;
    const float glass_level = quantile(values_of(rectify(small, map, Raster::over_dots(glass, 1, 0))), 0.3);
    cv::Mat1f soft;
    cv::blur(small, soft, {3, 3});
    std::vector<std::vector<cv::Point>> outlines;
    cv::findContours(soft > max_bezel_share * glass_level, outlines, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
    if (outlines.empty()) {
        return std::nullopt;
    }
    std::vector<cv::Point2f> outline_mm;
    for (const auto& pixel :
         std::ranges::max(outlines, {}, [](const auto& outline) { return cv::contourArea(outline); })) {
        outline_mm.emplace_back(map.to_mm(pixel));
    }
    const auto box = cv::minAreaRect(outline_mm);
    std::array<cv::Point2f, 4> points;
    box.points(points.data());
    Quad corners = view_corners(glass);
    for (auto& corner : corners) {
        const cv::Point2f expected = corner - middle + cv::Point2d(box.center);
        corner = std::ranges::min(points, {}, [&](cv::Point2f point) { return cv::norm(point - expected); });
    }
    return corners;
}

}  // namespace

std::optional<Quad> measure_window(const cv::Mat1f& small, const GridMap& map, const Glass& glass) {
    std::array<cv::Vec3d, 4> sides;
    for (int side = 0; side < 4; ++side) {
        const auto line = measure_side(small, map, glass, side);
        if (!line) {
            return std::nullopt;
        }
        sides.at(side) = *line;
    }
    Quad corners;
    for (int side = 0; side < 4; ++side) {
        const auto meet = sides.at(side).cross(sides.at((side + 3) % 4));
        corners.at(side) = {meet[0] / meet[2], meet[1] / meet[2]};
    }
    return corners;
}

std::optional<GridMap> seat_by_window(const cv::Mat1f& small, const Golden& golden) {
    const auto& rig = golden.rig;
    const auto box = rig.window ? lit_box(small, rig.map.shrunk(rig.shrink), golden.glass) : std::nullopt;
    if (!box) {
        return std::nullopt;
    }
    for (const int corner : {1, 3}) {
        const auto side_mm = [&](const Quad& quad) { return cv::norm(quad.at(corner) - quad[0]); };
        if (std::abs(side_mm(*box) - side_mm(*rig.window)) > size_tolerance_mm) {
            return std::nullopt;
        }
    }
    const auto rough = seat_on(rig.map, *rig.window, *box);
    const auto seen = measure_window(small, rough.shrunk(rig.shrink), golden.glass);
    return seen ? seat_on(rough, *rig.window, *seen) : rough;
}

cv::Rect2d open_area(const std::optional<Quad>& window, const Glass& glass) {
    const auto view = view_corners(glass);
    const auto& [top_left, top_right, bottom_right, bottom_left] = window ? *window : view;
    // The dots are in sight or the unit would not have been found, whatever was taken for the bezel.
    const cv::Rect2d dots(active_corners(glass)[0], active_corners(glass)[2]);
    const cv::Rect2d open(cv::Point2d(std::max(top_left.x, bottom_left.x), std::max(top_left.y, top_right.y)),
                          cv::Point2d(std::min(top_right.x, bottom_right.x), std::min(bottom_left.y, bottom_right.y)));
    return (open & cv::Rect2d(view[0], view[2])) | dots;
}

}  // namespace lcdqc
