#include "inspection/photograph/flaws.hpp"

#include <fmt/format.h>

#include <opencv2/imgproc.hpp>

#include "inspection/standard/dot_rules.hpp"
#include "inspection/vision/dot_grid.hpp"

namespace lcdqc {
namespace {

using aiming::Cover;
using aiming::Sites;

constexpr double least_dot_px = 3;
constexpr double loose_place_dots = 0.25;

// Shares of the way from unlit to lit.
constexpr double least_separation = 0.3;  // closer than this, a dead dot would look much like a live one
constexpr double most_blurred_share = 0.02;
constexpr double least_margin = 0.08;       // of the separation: a dot this near to half way may be either
constexpr double least_fault_margin = 0.2;  // and a dot is charged only when it is plainly the other
constexpr double disturbed = 0.45;
constexpr double straddling = 0.6;

constexpr double burnt_level = 250;
constexpr int most_burnt_dots = 5;  // in a window of 5 x 5: one line may be missing from glass that is all white
/// A module with this many wrong dots for each doubtful one fails whatever those are.
constexpr int faults_per_doubt = 20;

std::string where(const cv::Rect2d& area_mm, const Glass& glass) {
    const double inset_mm = glass.x.dot_pitch_mm / 4;
    const DotBlock block{glass.y.nearest_dot(area_mm.y + inset_mm), glass.x.nearest_dot(area_mm.x + inset_mm),
                         glass.y.nearest_dot(area_mm.br().y - inset_mm) + 1,
                         glass.x.nearest_dot(area_mm.br().x - inset_mm) + 1};
    if (!glass.is_character()) {
        return describe(block);
    }
    const auto span = [](const char* what, int first, int end, const Axis& axis) {
        const int from = first / axis.dots_per_cell + 1;
        const int to = (end - 1) / axis.dots_per_cell + 1;
        return from == to ? fmt::format("{} {}", what, from) : fmt::format("{}s {} to {}", what, from, to);
    };
    return span("line", block.top, block.bottom, glass.y) + ", " + span("character", block.left, block.right, glass.x);
}

Flaw flaw_at(const cv::Rect2d& area_mm, const Glass& glass, std::string_view reason) {
    return {fmt::format(fmt::runtime(reason), where(area_mm, glass)), place_of(area_mm)};
}

std::optional<Flaw> framing_flaw(const Aim& aim, cv::Size frame) {
    constexpr std::array corner_names{"top left", "top right", "bottom right", "bottom left"};
    const auto corners_mm = active_corners(aim.glass);
    double dot_px = aim.pixels_per_dot;
    for (std::size_t corner = 0; corner < corners_mm.size(); ++corner) {
        if (!cv::Rect2d({}, frame).contains(aim.corners[corner])) {
            return Flaw{fmt::format("the display's {} corner is cut off: get the whole glass into the photograph",
                                    corner_names[corner])};
        }
        dot_px = std::min(dot_px, aim.pixels_per_dot / aim.pixels_per_mm / aim.map.pixel_mm_at(corners_mm[corner]));
    }
    if (dot_px < least_dot_px) {
        return Flaw{
            fmt::format("a dot is only {:.1f} pixels wide, and needs {}: move closer, or use a larger picture size",
                        std::floor(10 * dot_px) / 10, least_dot_px)};
    }
    if (aim.dots_beyond_grid) {
        return Flaw{"dots show outside the module's grid: check the model, and the pattern that it was to show"};
    }
    return std::nullopt;
}

std::optional<Flaw> cover_flaw(const Aim& aim) {
    for (const auto& cover : aim.covers) {
        if (cover.kind == Cover::Kind::glare) {
            return flaw_at(cover.area_mm, aim.glass,
                           "glare hides {}: turn the flash off, and tilt the module away from the light");
        }
        if (cover.kind == Cover::Kind::obstruction) {
            return flaw_at(cover.area_mm, aim.glass,
                           "something dark hides {}: hold the camera square to the glass, and keep fingers, wires and "
                           "shadows off it");
        }
    }
    return std::nullopt;
}

cv::Mat1b within(const cv::Mat1b& mask, int sites) {
    cv::Mat1b near;
    cv::dilate(mask, near, cv::Mat1b(2 * sites + 1, 2 * sites + 1, 1));
    return near;
}

std::optional<Flaw> reading_flaw(const Aim& aim, const Bitmap& expected) {
    const auto& glass = aim.glass;
    const auto& reading = aim.reading;
    const Sites sites(glass);
    const cv::Mat1b dots = (sites.kinds() == Sites::dot) & ~aim.hidden;
    const cv::Mat1b differing = dots & sites.from_dots(drive_of(aim.dots, glass) != drive_of(expected, glass));
    const auto flaw = [&](const cv::Mat1b& mask, std::string_view reason) {
        return flaw_at(sites.area_mm(cv::boundingRect(mask)), glass, reason);
    };

    const cv::Mat1b blurred = dots & (reading.separation < least_separation / (glass.levels - 1));
    if (cv::countNonZero(blurred) > most_blurred_share * cv::countNonZero(dots)) {
        return flaw(blurred, "the dots of {} run together: hold still, tap the glass to focus, and lower the exposure");
    }

    cv::Mat1b burnt;
    cv::inRange(reading.colours, cv::Scalar::all(burnt_level), cv::Scalar::all(INFINITY), burnt);
    cv::Mat1f lost_nearby;
    const cv::Mat1b lost = differing & burnt & (reading.seen < 0.5);
    cv::boxFilter(lost / 255, lost_nearby, CV_32F, {5, 5}, {-1, -1}, false);
    if (cv::countNonZero(lost_nearby > most_burnt_dots) > 0) {
        return flaw(lost, "glare hides {}: turn the flash off, and tilt the module away from the light");
    }

    const cv::Mat1b unexplained =
        (cv::abs(reading.unexplained) > disturbed) & (sites.kinds() != Sites::rim) & ~aim.hidden;
    // Where the grid's place is loose, a stuck dot may fall between four sites and show a little in each.
    cv::Mat1f in_fours;
    cv::boxFilter(reading.unexplained, in_fours, CV_32F, {2, 2}, {-1, -1}, false);
    const cv::Mat1b astray = (in_fours > straddling) & sites.from_dots(aim.place_doubt_dots > loose_place_dots);
    const cv::Mat1b doubtful =
        (dots & astray) | (dots & (reading.margin < least_margin * reading.separation)) |
        (differing & ((reading.margin < least_fault_margin * reading.separation) | blurred | within(unexplained, 1)));
    const cv::Mat1b beside_blot = within(aim.hidden, 1);
    if (const int count = cv::countNonZero(doubtful & ~beside_blot);
        count * faults_per_doubt > cv::countNonZero(differing)) {
        return flaw(doubtful & ~beside_blot,
                    "some dots of {} are neither plainly lit nor plainly unlit: wipe the glass, and keep shadows and "
                    "reflections off it; if they stay so, judge the unit by eye");
    }
    return std::nullopt;
}

}  // namespace

Place place_of(const cv::Rect2d& area_mm) {
    return {area_mm.x + area_mm.width / 2, area_mm.y + area_mm.height / 2, area_mm.width, area_mm.height};
}

std::optional<Flaw> flaw_of(const Aim& aim, const Bitmap& expected, cv::Size frame) {
    if (auto flaw = framing_flaw(aim, frame)) {
        return flaw;
    }
    if (auto flaw = cover_flaw(aim)) {
        return flaw;
    }
    if (!aim.counted) {
        return Flaw{"the dots of a solid block cannot be counted: focus more sharply, or show text or a checkerboard"};
    }
    return reading_flaw(aim, expected);
}

}  // namespace lcdqc
