#include "inspection/vision/dots/dot_faults.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/geometry/dot_grid.hpp"
#include "inspection/vision/image/statistics.hpp"

namespace lcdqc {
namespace {

// All of these are shares of the swing from off to on.
constexpr double least_reaction = 0.12;   // of the golden sample's; less is noise or a neighbour's shadow
constexpr double stuck_reaction = 0.6;    // of this unit's typical dot
constexpr double hidden_reaction = 0.12;  // under an opaque mark, glare swamps the rest
constexpr double showing = 0.4;
constexpr double shorted_miss = 0.3;  // two dots that share a drive meet half way
constexpr double flipped_miss = 0.6;  // in steps where crosstalk and shadows vary from dot to dot
constexpr double least_step_swing = 0.3;

constexpr double hidden_light_share = 0.6;  // of the dots round it
constexpr int least_dots = 3;

/// From 0 for the dot's own all-off light to 1 for its all-on.
cv::Mat1f drive_in(const DotLevels& levels, Purpose purpose) {
    return (levels.dots.at(purpose) - levels.off()) / (levels.on() - levels.off());
}

double typical_drive(const std::vector<float>& drives, const DotLevels& levels) {
    return levels.hue_change ? levels.hue_change->drive_for(median(drives)) : median(drives);
}

/// The strongest reaction at any point of each dot: a dot with a hole in its middle is not stuck.
cv::Mat1f best_reaction(const DotLevels& levels, double on_over_off) {
    constexpr int side = DotLevels::points_each_way;
    const cv::Mat1f points = (levels.on_points / levels.off_points - 1) / (on_over_off - 1);
    cv::Mat1f best(levels.off().size());
    for (int row = 0; row < best.rows; ++row) {
        for (int column = 0; column < best.cols; ++column) {
            const auto* top = &points(row * side, column * side);
            const auto* bottom = &points(row * side + side - 1, column * side);
            best(row, column) = std::max({top[0], top[side - 1], bottom[0], bottom[side - 1]});
        }
    }
    return best;
}

cv::Mat1b hidden_by_marks(const cv::Mat1f& plain) {
    cv::Mat1f around;
    cv::medianBlur(plain, around, 5);
    return plain < hidden_light_share * around;
}

Screen screen_of_idle(const DotLevels& levels, const cv::Mat1b& lit_when_off, const Look& look) {
    for (const auto& [purpose, dots] : levels.dots) {
        const cv::Mat1f change = cv::abs(dots - levels.off()) / (levels.bare * look.swing);
        if (purpose >= Purpose::all_off && cv::countNonZero(change > showing) >= least_dots) {
            return Screen::reacts;
        }
    }
    return cv::countNonZero(lit_when_off) >= least_dots ? Screen::frozen : Screen::blank;
}

void list(const cv::Mat1b& dots, DotFault fault, Purpose step, std::vector<FaultyDot>& faults) {
    std::vector<cv::Point> points;
    cv::findNonZero(dots, points);
    for (const auto& point : points) {
        faults.push_back({point.y, point.x, fault, step});
    }
}

/// Against the step's own typical lit and unlit dot, so that crosstalk alone makes no dot wrong.
cv::Mat1b wrong_in(const Step& step, const DotLevels& levels, const cv::Mat1b& sound, const Glass& glass) {
    const auto drive = drive_in(levels, step.purpose);
    const auto sent = drive_of(step.dots, glass);
    double unlit = median(values_of(drive, sound & (sent == 0)));
    double lit = median(values_of(drive, sound & (sent == 1)));
    if (lit - unlit < least_step_swing) {
        unlit = 0;
        lit = 1;
    }
    const bool checker = step.purpose == Purpose::checker || step.purpose == Purpose::checker_inverse;
    const cv::Mat1f miss = ((drive - unlit) / (lit - unlit) - sent).mul(1 - 2 * sent);
    return sound & (miss > (checker ? shorted_miss : flipped_miss));
}

std::optional<double> crosstalk_of(const DotLevels& levels, const cv::Mat1b& sound, const Glass& glass) {
    const auto drive = drive_in(levels, Purpose::window);
    const auto window = crosstalk_window(glass);
    const DotBlock shadowed{window.top - 1, window.left - 1, window.bottom + 1, window.right + 1};
    std::vector<float> in_columns;
    std::vector<float> in_rows;
    std::vector<float> apart;
    for (int row = 0; row < drive.rows; ++row) {
        for (int column = 0; column < drive.cols; ++column) {
            const bool by_row = shadowed.has_row(row);
            const bool by_column = shadowed.has_column(column);
            if (sound(row, column) != 0 && !(by_row && by_column)) {
                (by_column ? in_columns : (by_row ? in_rows : apart)).push_back(drive(row, column));
            }
        }
    }
    if (in_columns.empty() || in_rows.empty() || apart.empty()) {
        return std::nullopt;
    }
    const double still = typical_drive(apart, levels);
    return std::max(std::abs(typical_drive(in_columns, levels) - still),
                    std::abs(typical_drive(in_rows, levels) - still));
}

std::optional<double> smallest_grey_step(const DotLevels& levels, const cv::Mat1b& sound, const Step& step,
                                         const Glass& glass) {
    const auto drive = drive_in(levels, step.purpose);
    const cv::Mat1f sent = drive_of(step.dots, glass) * (glass.levels - 1);
    double smallest = 1;
    double below = 0;
    for (int level = 0; level < glass.levels; ++level) {
        const auto values = values_of(drive, sound & (cv::abs(sent - level) < 0.5));
        if (values.empty()) {
            return std::nullopt;
        }
        const double typical = typical_drive(values, levels);
        smallest = level > 0 ? std::min(smallest, typical - below) : smallest;
        below = typical;
    }
    return smallest;
}

}  // namespace

DotResponse measure_response(const DotLevels& levels, const FrameSet& frames, const Golden& golden) {
    const auto& look = golden.look;
    const double toward_on = look.bright_dots ? 1 : -1;
    const cv::Mat1f ratio = levels.on() / levels.off();
    const cv::Mat1b reacting = (ratio - 1) / (look.on_over_off - 1) > least_reaction;
    const cv::Mat1f from_bare = (levels.off() / levels.bare - 1) * (toward_on / look.swing);
    DotResponse response{.sound = reacting.clone(), .stuck = ~reacting, .lit_when_off = from_bare > showing};
    if (cv::countNonZero(reacting) < least_dots) {
        response.screen = screen_of_idle(levels, response.lit_when_off, look);
        list(response.stuck, DotFault::wrong, Purpose::all_on, response.faults);
        return response;
    }
    response.on_over_off = median(values_of(ratio, reacting));
    response.swing = median(values_of(cv::abs(levels.on() - levels.off()) / levels.bare, reacting));

    const cv::Mat1f reaction = (ratio - 1) / (response.on_over_off - 1);
    const auto hidden = hidden_by_marks(levels.dots.at(plain_step(golden.glass)));
    response.sound = (reaction >= stuck_reaction) & ~hidden;
    response.stuck = (reaction < stuck_reaction) & (best_reaction(levels, response.on_over_off) < stuck_reaction) &
                     (~hidden | (reaction < hidden_reaction));
    response.lit_when_off &= response.stuck;
    list(response.stuck & ~response.lit_when_off, DotFault::stuck_off, Purpose::all_on, response.faults);
    list(response.lit_when_off, DotFault::stuck_on, Purpose::all_off, response.faults);

    cv::Mat1b unlisted = response.sound.clone();
    for (const auto purpose :
         {Purpose::checker, Purpose::checker_inverse, Purpose::window, Purpose::address_inverse, Purpose::address}) {
        const cv::Mat1b wrong = wrong_in(frames.step(purpose), levels, response.sound, golden.glass) & unlisted;
        list(wrong, DotFault::wrong, purpose, response.faults);
        unlisted &= ~wrong;
    }
    return response;
}

void read_drive(const DotResponse& response, const DotLevels& levels, const FrameSet& frames, const Golden& golden,
                Readings& readings) {
    const auto& glass = golden.glass;
    readings.screen = response.screen;
    readings.faulty_dots = response.faults;
    const char* reason = "too few dots work";
    if (cv::countNonZero(response.sound) < least_dots) {
        for (const auto kind : {Kind::stuck_dot, Kind::broken_line, Kind::contrast, Kind::crosstalk}) {
            readings.unmeasured[kind] = reason;
        }
        return;
    }
    readings.contrast_ratio = std::max(response.on_over_off, 1 / response.on_over_off);
    readings.swing_share = response.swing / golden.look.swing;
    readings.crosstalk_share = crosstalk_of(levels, response.sound, glass);
    if (!readings.crosstalk_share) {
        readings.unmeasured[Kind::crosstalk] = reason;
    }
    if (glass.levels > 2) {
        readings.grey_step_share = smallest_grey_step(levels, response.sound, frames.step(Purpose::greys), glass);
    }
}

}  // namespace lcdqc
