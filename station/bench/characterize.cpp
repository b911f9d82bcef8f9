#include "station/bench/characterize.hpp"

#include <algorithm>

#include "station/bench/sighting.hpp"
#include "station/cycle/measure.hpp"

namespace lcdqc {
namespace {

constexpr int curve_points = 11;
constexpr double lowest_drive_share = 0.82;
constexpr double settled_share = 0.9;
/// Each run meets the camera's frames at another phase, which narrows the bracket.
constexpr int runs = 4;
/// How long a change is watched, in datasheet limits.
constexpr double watch_limits = 2.5;
constexpr int last_rows = 8;
constexpr int last_columns = 5;
/// Up to the last byte's arrival, the link's answer and a driver's closing pause.
constexpr double start_doubt_ms = 4;

/// Glass that is blank or black at the typical voltage is just the kind that needs a curve.
Aim find_at_any_drive(UnitUnderTest& unit) {
    auto found = find_glass(unit);
    if (const auto& range = unit.electrical().drive; range && !found) {
        for (const double volts : {range->typical_v * lowest_drive_share, range->max_v}) {
            if (!found) {
                unit.set_drive(volts);
                found = find_glass(unit);
            }
        }
        unit.set_drive(range->typical_v);
    }
    if (!found) {
        throw StationFault("the camera finds no dots; run `lcdqc doctor`");
    }
    return *found;
}

std::vector<ContrastPoint> sweep_drive(UnitUnderTest& unit, const Aim& found) {
    const auto range = unit.electrical().drive.value();
    const double lowest_v = range.typical_v * lowest_drive_share;
    std::vector<ContrastPoint> curve;
    for (int point = 0; point < curve_points; ++point) {
        unit.set_drive(lowest_v + (range.max_v - lowest_v) * point / (curve_points - 1));
        const auto image = photograph_step(unit, Purpose::address);
        curve.push_back({measure_drive(unit), contrast_ratio(image, found)});
    }
    unit.set_drive(range.typical_v);
    return curve;
}

/// The dots that a driver writes last. The others have a head start of up to a whole picture's bus time.
cv::Rect last_written(const Glass& glass, const Wiring& wiring) {
    const cv::Size size(std::min(last_columns, glass.columns()), std::min(last_rows, glass.y.dots_per_cell));
    return {
        {wiring.mirror_columns ? 0 : glass.columns() - size.width, wiring.mirror_rows ? 0 : glass.rows() - size.height},
        size};
}

/// Brackets the time between the latest frame that was short of the mark and the earliest that was past it.
Response time_change(UnitUnderTest& unit, const Aim& found, Purpose from, Purpose to, double limit_ms) {
    auto& clock = *unit.bench().clock;
    const auto dots = last_written(unit.glass(), unit.electrical().wiring);
    const auto light_in = [&](const Shot& shot) { return cv::mean(light_of_dots(shot.develop(), found)(dots))[0]; };
    const auto watch = from_ms(watch_limits * limit_ms);
    const auto rest_at = [&](Purpose purpose) {
        unit.show(step_for(unit.glass(), purpose));
        unit.wait(2 * watch);
        return unit.photograph();
    };
    const double end = light_in(rest_at(to));
    const double start = light_in(rest_at(from));
    const bool lamp = step_for(unit.glass(), to).lamp;
    const double exposure_ms = (lamp ? unit.exposures().lamp : unit.exposures().backlight).exposure_ms.value_or(0);

    double short_at_ms = 0;
    std::optional<double> past_at_ms;
    Duration frame_gap{};
    for (int run = 0; run < runs; ++run) {
        if (run > 0) {
            rest_at(from);
            unit.wait(frame_gap * run / runs);
        }
        const auto changed_at = unit.show(step_for(unit.glass(), to));
        std::vector<Shot> shots{unit.grab(changed_at)};
        while (shots.back().exposed_from + shots.back().doubt < changed_at + watch) {
            shots.push_back(unit.grab(shots.back().exposed_from + Duration(1)));
        }
        frame_gap = std::min<Duration>((clock.now() - changed_at) / std::ssize(shots), watch);
        // Developing is slow and the change runs one way, so the frames are searched by halves.
        const auto past = std::ranges::partition_point(
            shots, [&](const Shot& shot) { return (light_in(shot) - start) / (end - start) < settled_share; });
        if (past != shots.begin()) {
            short_at_ms = std::max(short_at_ms, to_ms(std::prev(past)->exposed_from - changed_at));
        }
        if (past != shots.end()) {
            const double ms = to_ms(past->exposed_from + past->doubt - changed_at) + exposure_ms + start_doubt_ms;
            past_at_ms = std::min(past_at_ms.value_or(ms), ms);
        }
    }
    const double latest_ms = past_at_ms.value_or(2 * to_ms(watch));
    return {.ms = (short_at_ms + latest_ms) / 2,
            .resolution_ms = std::abs(latest_ms - short_at_ms) / 2,
            .limit_ms = limit_ms};
}

}  // namespace

Conformity Response::conformity() const {
    return ms + resolution_ms <= limit_ms  ? Conformity::meets
           : ms - resolution_ms > limit_ms ? Conformity::fails
                                           : Conformity::unresolved;
}

FirstArticle characterize(Bench& bench, const Module& module, const Standard& standard) {
    UnitUnderTest unit(bench, module, bench.exposures);
    const auto& electrical = unit.electrical();
    const auto found = find_at_any_drive(unit);
    FirstArticle article{.typical = {.ratio = contrast_ratio(photograph_step(unit, Purpose::address), found)},
                         .least_ratio = standard.limits.min_contrast_ratio};
    if (electrical.drive) {
        article.typical.drive_v = measure_drive(unit);
        article.curve = sweep_drive(unit, found);
    }
    article.rise = time_change(unit, found, Purpose::all_off, Purpose::all_on, electrical.max_rise_ms);
    article.fall = time_change(unit, found, Purpose::all_on, Purpose::all_off, electrical.max_fall_ms);
    return article;
}

}  // namespace lcdqc
