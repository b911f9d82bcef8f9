#include "inspection/vision/marks/pinholes.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/geometry/dot_grid.hpp"
#include "inspection/vision/image/linear_light.hpp"
#include "inspection/vision/image/statistics.hpp"
#include "inspection/vision/marks/mark_search.hpp"

namespace lcdqc {
namespace {

constexpr int side = DotLevels::points_each_way;
constexpr double suspect_loss = 0.3;        // of the swing, at one point of a dot
constexpr double hole_loss = 0.45;          // at full resolution; above what the frames' shake leaves on a dot's edge
constexpr double clear_light_share = 0.75;  // further off, either way, and a mark in front of the dot explains the loss
constexpr double well_inside_cover = 0.85;
constexpr std::size_t most_suspects = 60;

/// Each point's value over the typical one at the same point of every dot.
cv::Mat1f over_typical(const cv::Mat1f& points) {
    cv::Mat1f typical(side, side);
    const int stride = side * std::max(points.rows / side / 16, 1);
    for (int point = 0; point < side * side; ++point) {
        std::vector<float> values;
        for (int row = point / side; row < points.rows; row += stride) {
            for (int column = point % side; column < points.cols; column += side) {
                values.push_back(points(row, column));
            }
        }
        typical(point) = median(values);
    }
    return points / cv::repeat(typical, points.rows / side, points.cols / side);
}

/// The dots with a point that reacts too little, the worst first.
std::vector<cv::Point> suspects_of(const DotLevels& levels, const DotResponse& response) {
    const auto reaction = over_typical(levels.on_points / levels.off_points - 1);
    cv::Mat1f around;
    cv::medianBlur(levels.off(), around, 5);
    std::vector<cv::Point> points;
    cv::findNonZero(reaction < 1 - suspect_loss, points);
    std::erase_if(points, [&](cv::Point point) {
        const cv::Point dot(point.x / side, point.y / side);
        const double light = levels.off_points(point) / around(dot);
        return response.stuck(dot) != 0 || light < clear_light_share || light > 1 / clear_light_share;
    });
    std::ranges::stable_sort(points, {}, [&](cv::Point point) { return reaction(point); });
    std::vector<cv::Point> dots;
    for (const auto& point : points) {
        const cv::Point dot(point.x / side, point.y / side);
        if (dots.size() < most_suspects && std::ranges::count(dots, dot) == 0) {
            dots.push_back(dot);
        }
    }
    return dots;
}

struct DotCloseUp {
    const FrameSet& frames;
    const DotLevels& levels;
    const DotResponse& response;
    const Golden& golden;
    const GridMap& map;

    /// The drive that the dots round `dot` should show, less the drive that they do.
    [[nodiscard]] std::optional<Mark> hole_in(cv::Point dot) const {
        const auto& glass = golden.glass;
        const cv::Point2d mm(glass.x.centre_mm(dot.x), glass.y.centre_mm(dot.y));
        const double pixel_mm = map.pixel_mm_at(mm);
        const double reach_mm = 1.2 * std::max(glass.x.dot_pitch_mm, glass.y.dot_pitch_mm);
        const cv::Point reach(cvCeil(reach_mm / pixel_mm), cvCeil(reach_mm / pixel_mm));
        const auto box =
            cv::Rect(cv::Point(map.to_pixel(mm)) - reach, cv::Size(2 * reach)) & cv::Rect({}, golden.rig.frame);

        cv::Mat1f working;
        cv::Mat1b(~response.stuck).convertTo(working, CV_32F, 1.0 / 255);
        const auto raster = Raster::over(
            {mm - 1.5 * cv::Point2d(reach_mm, reach_mm), cv::Size2d(3 * reach_mm, 3 * reach_mm)}, pixel_mm / 2);
        const auto cover =
            project(draw_dots(working, glass, raster, golden.rig.blur_px * pixel_mm), raster, map, box, 1);
        const cv::Mat1f off = to_linear(frames[Purpose::all_off].luma(box)) + 1e-5;
        const cv::Mat1f on = to_linear(frames[Purpose::all_on].luma(box)) / levels.gain.at(Purpose::all_on);
        const cv::Mat1b inside = cover > well_inside_cover;
        const double off_light = median(values_of(off, inside));
        const cv::Mat1f drive = (on - off) / median(values_of(on - off, inside));
        cv::Mat1f loss = cover - drive;
        const cv::Mat1f light = smoothed(off) / off_light;
        loss.setTo(0, grown((light < clear_light_share) | (light > 1 / clear_light_share), 1) & (cover > 0.5));

        cv::Mat1b holes = (smoothed(loss) > hole_loss) & inside;
        cv::Mat1b own = cv::Mat1b::zeros(box.size());
        cv::circle(own, map.to_pixel(mm) - cv::Point2d(box.tl()), cvRound(reach.x / 2.0), 255, cv::FILLED);
        if (cv::countNonZero(holes & own) == 0) {
            return std::nullopt;
        }
        // A hole may span the gap between two dots, where nothing is lost because nothing is driven.
        const auto region = filled(grown(holes, 3 * golden.rig.blur_px + 1));
        const double gap_px =
            std::max(glass.x.dot_pitch_mm - glass.x.dot_size_mm, glass.y.dot_pitch_mm - glass.y.dot_size_mm) / pixel_mm;
        const int bridge_px = 2 * cvCeil(gap_px / 2 + golden.rig.blur_px) + 1;
        cv::Mat1f bridged;
        cv::morphologyEx(smoothed(loss), bridged, cv::MORPH_CLOSE, cv::Mat1b::ones(bridge_px, bridge_px));
        bridged.copyTo(loss, ~inside & (bridged > hole_loss));
        auto mark = mark_of(measure_round(make_blob(loss, region, golden.rig.blur_px, false)), map.cropped(box.tl()));
        mark.kind = Kind::spot;
        mark.bright = !golden.look.bright_dots;
        mark.step = Purpose::all_on;
        return mark;
    }
};

}  // namespace

std::vector<Mark> find_pinholes(const FrameSet& frames, const DotLevels& levels, const DotResponse& response,
                                const Golden& golden, const GridMap& map) {
    std::vector<Mark> holes;
    if (cv::countNonZero(response.stuck) * 2 >= static_cast<int>(response.stuck.total())) {
        return holes;  // the typical dot is a dead one
    }
    const DotCloseUp close_up{frames, levels, response, golden, map};
    for (const auto& dot : suspects_of(levels, response)) {
        const auto hole = close_up.hole_in(dot);
        if (hole && std::ranges::none_of(holes, [&](const Mark& other) { return is_same_mark(*hole, other); })) {
            holes.push_back(*hole);
        }
    }
    return holes;
}

}  // namespace lcdqc
