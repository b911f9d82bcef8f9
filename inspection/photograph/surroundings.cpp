#include "inspection/photograph/surroundings.hpp"

#include <opencv2/imgproc.hpp>

#include "inspection/vision/geometry/dot_grid.hpp"

namespace lcdqc {
namespace {

using aiming::Sites;

constexpr double colour_blur_dots = 4;
constexpr int outside_dots = 8;
constexpr double samples_per_dot = 2;
// Crossings of a stroke, at two samples a dot: about half a letter. The glow of an LED is crossed only one way.
constexpr int least_outside_strokes = 10;
constexpr int least_strokes_each_way = 3;
constexpr double longest_stroke_dots = 3.5;

// Changes of colour, as shares of the glass's: what is surely the bezel, and what could be.
constexpr double plain_edge_share = 0.5;
constexpr double faint_edge_share = 0.25;
constexpr int edge_steps = 3;
constexpr double bezel_reach_mm = 10;
/// Seen from 45 degrees, a bezel hides 1.5 mm on one side and shows as much more on the other.
constexpr double most_shift_mm = 2.2;

/// The photograph on a raster that reaches beyond the dots. It is black outside the frame.
cv::Mat3f square_on(const cv::Mat& photograph, const Aim& aim, const Raster& raster) {
    cv::Mat upright;
    cv::remap(photograph, upright, pixels_of(aim.map, raster), cv::noArray(), cv::INTER_LINEAR);
    cv::Mat3f colours;
    to_plain_colour(upright).convertTo(colours, CV_32F);
    return colours;
}

enum Shade : std::uint8_t { unlit, between, lit, foreign };

Shade shade_of(cv::Vec2f place) {
    constexpr float most_aside = 0.4F;
    constexpr float least_along = -0.8F;  // bare glass lies beyond unlit dots
    constexpr float most_unlit = 0.35F;
    constexpr float least_lit = 0.7F;
    constexpr float most_along = 1.4F;
    if (place[1] > most_aside || place[0] < least_along || place[0] > most_along) {
        return foreign;
    }
    return place[0] > least_lit ? lit : place[0] < most_unlit ? unlit : between;
}

/// How often a line goes from unlit glass through lit dots to unlit glass again.
int strokes_along(const cv::Mat1b& line) {
    int strokes = 0;
    int since_unlit = INT_MAX / 2;
    bool crossed = false;
    for (const auto shade : line) {
        if (shade == unlit) {
            strokes += crossed && since_unlit <= longest_stroke_dots * samples_per_dot ? 1 : 0;
            since_unlit = 0;
        }
        since_unlit += shade == foreign ? line.rows * line.cols : 1;
        crossed = shade == lit || (crossed && shade != unlit);
    }
    return strokes;
}

}  // namespace

cv::Vec2f DotColours::place_of(const cv::Vec3f& colour, cv::Point site) const {
    const cv::Vec3f from_unlit = colour - unlit(site);
    const float along = from_unlit.dot(swing) / std::max(swing.dot(swing), 1.0F);
    return {along, static_cast<float>(cv::norm(from_unlit - swing * along) / std::max(cv::norm(swing), 1.0))};
}

DotColours dot_colours(const Aim& aim, const Bitmap& expected) {
    const Sites sites(aim.glass);
    const cv::Mat1f seen = sites.from_dots(drive_of(aim.dots, aim.glass));
    const cv::Mat1f asked = sites.from_dots(drive_of(expected, aim.glass));
    const cv::Mat1b blank = (sites.kinds() == Sites::dot) & ~aim.hidden & (seen == 0);
    const cv::Mat1b agreed = ~aim.hidden & (seen == 1) & (asked == 1);
    const auto& colours = aim.reading.colours;
    const auto near_blank = [&](const cv::Mat3f& values) {
        cv::Mat3f sums(values.size(), cv::Vec3f());
        values.copyTo(sums, blank);
        cv::GaussianBlur(sums, sums, {}, colour_blur_dots);
        return sums;
    };
    constexpr double inertia = 1e-3;  // amid lit dots, the mean of all the unlit ones
    const cv::Mat3f ground = (near_blank(colours) + inertia * cv::mean(colours, blank)) /
                             (near_blank(cv::Mat3f(colours.size(), cv::Vec3f::all(1))) + cv::Scalar::all(inertia));
    const auto swing = cv::mean(colours - ground, cv::countNonZero(agreed) > 0 ? agreed : cv::Mat1b(seen == 1));
    return {ground, cv::Vec3d(swing.val)};
}

bool has_dots_outside(const cv::Mat& photograph, const Aim& aim, const DotColours& colours) {
    const auto& glass = aim.glass;
    const auto raster = Raster::over_dots(glass, samples_per_dot, outside_dots * glass.x.dot_pitch_mm);
    const auto seen = square_on(photograph, aim, raster);
    const cv::Point2d clear_mm(glass.x.dot_pitch_mm / 4, glass.y.dot_pitch_mm / 4);
    const cv::Rect2d grid(-clear_mm, active_corners(glass)[2] + clear_mm);
    const auto lattice = colours.unlit.size();
    cv::Mat1b shades(seen.size(), unlit);
    for (auto shade = shades.begin(); shade != shades.end(); ++shade) {
        const auto mm = raster.at(shade.pos().x, shade.pos().y);
        if (grid.contains(mm)) {
            *shade = foreign;
            continue;
        }
        const cv::Point site(std::clamp(cvRound(mm.x / grid.width * lattice.width), 0, lattice.width - 1),
                             std::clamp(cvRound(mm.y / grid.height * lattice.height), 0, lattice.height - 1));
        *shade = shade_of(colours.place_of(seen(shade.pos()), site));
    }
    const auto strokes = [](const cv::Mat1b& lines) {
        int count = 0;
        for (int line = 0; line < lines.rows; ++line) {
            count += strokes_along(lines.row(line));
        }
        return count;
    };
    const auto [fewer, more] = std::minmax({strokes(shades), strokes(shades.t())});
    return fewer >= least_strokes_each_way && fewer + more >= least_outside_strokes;
}

bool lies_off_centre(const cv::Mat& photograph, const Aim& aim, const DotColours& colours) {
    const auto& glass = aim.glass;
    const auto raster =
        Raster::over_dots(glass, 1, std::max(glass.x.margin_mm(), glass.y.margin_mm()) + bezel_reach_mm);
    const auto seen = square_on(photograph, aim, raster);
    const cv::Point border(cvRound(-raster.first_mm.x / raster.step_mm.x),
                           cvRound(-raster.first_mm.y / raster.step_mm.y));
    const auto glass_colour = cv::mean(colours.unlit);
    // `lines` runs across the glass and its surroundings, and is as wide as the dots.
    const auto differ = [&](const cv::Mat3f& lines, int edge, const Axis& axis) {
        const auto colour = [&](int side, int steps) {
            return cv::mean(lines.row(side == 0 ? edge - 1 - steps : lines.rows - edge + steps));
        };
        const auto margin_mm = [&](int side, double change_share, bool from_dots) {
            int steps = 0;
            for (; steps < edge; ++steps) {
                const auto before =
                    from_dots && steps < edge_steps ? glass_colour : colour(side, std::max(steps - edge_steps, 0));
                if (cv::norm(colour(side, steps) - before) > change_share * cv::norm(glass_colour)) {
                    break;
                }
            }
            return steps * axis.dot_pitch_mm;
        };
        return std::ranges::any_of(std::array{0, 1}, [&](int side) {
            const double near_mm = margin_mm(side, plain_edge_share, true);
            const double far_mm = margin_mm(1 - side, faint_edge_share, false);
            return near_mm <= std::max(axis.margin_mm() - most_shift_mm, axis.dot_pitch_mm) &&
                   far_mm >= axis.margin_mm() + most_shift_mm && far_mm < edge * axis.dot_pitch_mm;
        });
    };
    return differ(seen.colRange(border.x, seen.cols - border.x), border.y, glass.y) ||
           differ(seen.rowRange(border.y, seen.rows - border.y).t(), border.x, glass.x);
}

}  // namespace lcdqc
