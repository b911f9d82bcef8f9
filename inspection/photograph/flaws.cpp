#include "inspection/photograph/flaws.hpp"

#include <fmt/format.h>

#include <opencv2/imgproc.hpp>

#include "inspection/photograph/surroundings.hpp"
#include "inspection/standard/dot_rules.hpp"
#include "inspection/vision/geometry/dot_grid.hpp"

namespace lcdqc {
namespace {

using aiming::Cover;
using aiming::grown;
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
constexpr double sudden_change = 0.33;
constexpr double least_sudden_levels = 20;  // of 255
constexpr int least_sudden_dots = 12;       // a speck of dust makes fewer
constexpr std::size_t few_dots = 12;
constexpr double most_colour_miss = 0.35;

constexpr double burnt_level = 250;
constexpr int most_burnt_dots = 5;  // in a window of 5 x 5: one line may be missing from glass that is all white
/// A module with this many wrong dots for each doubtful one fails whatever those are.
constexpr int faults_per_doubt = 20;

constexpr auto glare = "glare hides {}: turn the flash off, and tilt the module away from the light";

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
    return std::nullopt;
}

std::optional<Flaw> placing_flaw(const cv::Mat& photograph, const Aim& aim, const DotColours& colours) {
    if (aim.dots_beyond_grid || has_dots_outside(photograph, aim, colours) ||
        lies_off_centre(photograph, aim, colours)) {
        return Flaw{
            "the pattern is out of place on the glass, or more shows beside it: check the model and the pattern; if "
            "they are right, the module shows a wrong image, so fail it by eye"};
    }
    return std::nullopt;
}

std::optional<Flaw> cover_flaw(const Aim& aim) {
    for (const auto& cover : aim.covers) {
        if (cover.kind == Cover::Kind::glare) {
            return flaw_at(cover.area_mm, aim.glass, glare);
        }
        if (cover.kind == Cover::Kind::obstruction) {
            return flaw_at(cover.area_mm, aim.glass,
                           "something dark hides {}: hold the camera square to the glass, and keep fingers, wires and "
                           "shadows off it; if that is the bezel, the pattern is out of place");
        }
    }
    return std::nullopt;
}

/// The unlit dots at a sudden change in the glass's colour: the edge of a finger, a hard shadow or half-lit dots.
cv::Mat1b sudden_changes(const Aim& aim, const Sites& sites, const DotColours& colours) {
    const cv::Mat1b lit = sites.from_dots(drive_of(aim.dots, aim.glass) > 0);
    const cv::Mat1b blank = sites.to_dots(~grown(lit, 1) & ~grown(aim.hidden, 1));
    cv::Mat3f seen;
    cv::medianBlur(sites.to_dots(aim.reading.colours), seen, 3);
    const double most = std::max(sudden_change * cv::norm(colours.swing), least_sudden_levels);
    cv::Mat1b sudden(seen.size(), 0);
    for (auto dot = sudden.begin(); dot != sudden.end(); ++dot) {
        for (const auto other : {dot.pos() + cv::Point(2, 0), dot.pos() + cv::Point(0, 2)}) {
            if (other.inside({{}, seen.size()}) && (blank(dot.pos()) & blank(other)) != 0 &&
                cv::norm(seen(dot.pos()) - seen(other)) > most) {
                *dot = 255;
            }
        }
    }
    return cv::countNonZero(sudden) < least_sudden_dots ? cv::Mat1b(sites.size(), 0)
                                                        : cv::Mat1b(sites.from_dots(sudden));
}

/// Those of `dots` that read as lit, but have not a lit dot's colour: a glint, a fibre, a finger.
cv::Mat1b off_colour(const cv::Mat1b& dots, const aiming::Reading& reading, const DotColours& colours) {
    cv::Mat1b off(dots.size(), 0);
    std::vector<cv::Point> lit;
    cv::findNonZero(dots & (reading.seen > 0.5), lit);
    // Many dots lie under more kinds of light than a few, and glow into each other.
    const double most = (lit.size() > few_dots ? 2 : 1) * most_colour_miss;
    for (const auto& site : lit) {
        const auto place = colours.place_of(reading.colours(site), site);
        off(site) = place[0] > 1 + most || place[1] > most ? 255 : 0;
    }
    return off;
}

std::optional<Flaw> reading_flaw(const Aim& aim, const Bitmap& expected, const DotColours& colours) {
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
        return flaw(lost, glare);
    }

    const cv::Mat1b unexplained =
        (cv::abs(reading.unexplained) > disturbed) & (sites.kinds() != Sites::rim) & ~aim.hidden;
    // Where the grid's place is loose, a stuck dot may fall between four sites and show a little in each.
    cv::Mat1f in_fours;
    cv::boxFilter(reading.unexplained, in_fours, CV_32F, {2, 2}, {-1, -1}, false);
    const cv::Mat1b astray = (in_fours > straddling) & sites.from_dots(aim.place_doubt_dots > loose_place_dots);
    const cv::Mat1b doubtful =
        (dots & astray) | sudden_changes(aim, sites, colours) | off_colour(differing, reading, colours) |
        (dots & (reading.margin < least_margin * reading.separation)) |
        (differing & ((reading.margin < least_fault_margin * reading.separation) | blurred | grown(unexplained, 1)));
    const cv::Mat1b clear_of_blots = doubtful & ~grown(aim.hidden, 1);
    if (cv::countNonZero(clear_of_blots) * faults_per_doubt > cv::countNonZero(differing)) {
        return flaw(clear_of_blots,
                    "some dots of {} are neither plainly lit nor plainly unlit: wipe the glass, and keep shadows and "
                    "reflections off it; if they stay so, judge the unit by eye");
    }
    return std::nullopt;
}

}  // namespace

Place place_of(const cv::Rect2d& area_mm) {
    return {area_mm.x + area_mm.width / 2, area_mm.y + area_mm.height / 2, area_mm.width, area_mm.height};
}

std::optional<Flaw> flaw_of(const Aim& aim, const Bitmap& expected, const cv::Mat& photograph) {
    if (auto flaw = framing_flaw(aim, photograph.size())) {
        return flaw;
    }
    if (!aim.counted) {
        return Flaw{"the dots of a solid block cannot be counted: focus more sharply, or show text or a checkerboard"};
    }
    const auto colours = dot_colours(aim, expected);
    if (auto flaw = placing_flaw(photograph, aim, colours)) {
        return flaw;
    }
    if (auto flaw = cover_flaw(aim)) {
        return flaw;
    }
    return reading_flaw(aim, expected, colours);
}

}  // namespace lcdqc
