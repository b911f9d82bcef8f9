#include "inspection/vision/judge.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "inspection/standard/assess.hpp"
#include "inspection/vision/geometry/window.hpp"
#include "inspection/vision/image/meanwhile.hpp"
#include "inspection/vision/light/blotches.hpp"
#include "inspection/vision/light/lighting.hpp"
#include "inspection/vision/marks/dust.hpp"
#include "inspection/vision/marks/mark_search.hpp"
#include "inspection/vision/marks/pinholes.hpp"
#include "inspection/vision/quality/photography.hpp"
#include "inspection/vision/quality/resolution.hpp"

namespace lcdqc {
namespace {

constexpr double dead_backlight_share = 0.12;  // of the golden sample's: too dark to read dots by
constexpr int most_lit_dots = 4;
constexpr double least_blotch_share = 0.8;  // of the limit, so that a marginal one is found too

void add_new(const std::vector<Mark>& more, std::vector<Mark>& marks) {
    const auto known = marks;
    std::ranges::copy_if(more, std::back_inserter(marks), [&](const Mark& mark) {
        return std::ranges::none_of(known, [&](const Mark& other) { return is_same_mark(mark, other); });
    });
}

/// With no backlight, the lamp can tell only whether the dots work at all.
Judgement judge_unlit(const Registration& registration, double brightness, const Standard& standard,
                      const Golden& golden) {
    Readings readings{.screen = registration.by == FoundBy::dots ? Screen::reacts : Screen::blank};
    if (readings.screen == Screen::reacts || golden.glass.backlight == Backlight::own_pins) {
        readings.brightness_share = brightness;
    }
    const auto is_judged = [&](Kind kind) {
        return kind == Kind::no_display || (kind == Kind::backlight_dim && readings.brightness_share);
    };
    for (const auto& item : standard.items) {
        if (std::ranges::none_of(item.kinds, is_judged)) {
            for (const auto kind : item.kinds) {
                readings.unmeasured[kind] = "the backlight is dark";
            }
        }
    }
    return assess(readings, golden.glass, standard);
}

/// Takes out of the readings what is likelier the station's dust than the unit's fault, and gives a note for each.
std::vector<std::string> set_aside_dust(Readings& readings, const GridMap& map, const Golden& golden,
                                        const Limits& limits) {
    std::vector<std::string> notes;
    const auto note = [&](const Place& place) {
        if (place.across_mm > limits.spot.ignore_mm) {
            notes.push_back(
                fmt::format("a faint shadow at {:.1f}, {:.1f} mm is taken for dust on the optics: look, and clean them",
                            place.x_mm, place.y_mm));
        }
        return true;
    };
    std::erase_if(readings.marks, [&](const Mark& mark) {
        const bool like_dust = mark.kind == Kind::spot && !mark.bright && mark.opacity < most_dust_opacity;
        return (mark.out_of_focus || (like_dust && may_be_unknown_dust(mark.place, map, golden.rig))) &&
               note(mark.place);
    });
    std::erase_if(readings.blotches, [&](const Blotch& blotch) {
        return blotch.share < 0 && blotch.step == plain_step(golden.glass) &&
               may_be_unknown_dust(blotch.place, map, golden.rig) && note(blotch.place);
    });
    return notes;
}

/// A unit that is found, in focus and lit.
Judgement judge_seated(const FrameSet& frames, const GridMap& map, const cv::Rect2d& open_mm, const Standard& standard,
                       const Golden& golden, const StageListener& stage_ended) {
    const auto& glass = golden.glass;
    const auto& limits = standard.limits;
    const auto search = [&](Purpose step, const cv::Mat1b& lit_dots) {
        const PlainView view{frames[step].luma, step, frames.step(step).power, map, open_mm, lit_dots};
        auto transmission = measure_transmission(view, glass, golden.rig, Scale::marks);
        LineBlur line_blur(frames[Purpose::checker].luma, map, glass, golden.rig.blur_px);
        auto found = find_marks(transmission, view, golden.rig, std::move(line_blur), limits.line.min_aspect);
        return std::pair(std::move(found), std::move(transmission));
    };
    // A scratch on the surface may show only under the lamp.
    Meanwhile under_lamp([&] { return search(Purpose::bare, {}); });

    Readings readings{.uncertainty = uncertainty_of(golden), .unmeasured = too_fine_for(golden, limits)};
    const auto levels = read_dot_levels(frames, glass, golden.rig, map, open_mm);
    if (const auto mishap = flicker_mishap(levels)) {
        return retake(*mishap);
    }
    const auto response = measure_response(levels, frames, golden);
    read_drive(response, levels, frames, golden, readings);
    const auto pinholes = find_pinholes(frames, levels, response, golden, map);
    stage_ended("dots");

    compare_lighting(measure_lighting(frames, glass, golden.rig, map), golden, limits, readings);
    stage_ended("lighting");

    // Where the backlight needs the module powered, a screen that will not go blank leaves only the lamp to see by.
    const bool obscured =
        frames.step(plain_step(glass)).power && cv::countNonZero(response.lit_when_off) > most_lit_dots;
    const bool by_backlight = glass.backlight != Backlight::none && !obscured;
    const auto [found, transmission] =
        by_backlight ? search(plain_step(glass), response.lit_when_off) : under_lamp.get();
    readings.marks = found;
    if (by_backlight) {
        add_new(under_lamp.get().first, readings.marks);
    }
    add_new(pinholes, readings.marks);
    stage_ended("marks");

    if (obscured) {
        for (const auto kind : {Kind::spot, Kind::bubble, Kind::line, Kind::blotch}) {
            readings.unmeasured[kind] = "the screen does not go blank";
        }
    } else {
        readings.blotches = find_blotches(measure_shading(transmission, levels, response, golden), golden.look.shading,
                                          readings.marks, glass, least_blotch_share * limits.blotch_share);
    }
    const auto notes = set_aside_dust(readings, map, golden, limits);
    auto judgement = assess(readings, glass, standard);
    judgement.notes = notes;
    stage_ended("blotches and rules");
    return judgement;
}

}  // namespace

Inspection judge(const std::vector<Frame>& frames, const Standard& standard, const Golden& golden,
                 const StageListener& stage_ended) {
    const auto& glass = golden.glass;
    const FrameSet set(frames, glass);
    const auto lighting = measure_lighting(set, glass, golden.rig, golden.rig.map);
    if (const auto mishap = exposure_mishap(set, lighting, golden)) {
        return {retake(*mishap)};
    }
    const double brightness =
        glass.backlight == Backlight::none ? 1 : brightness_share(lighting.backlight, golden.look.lighting.backlight);
    const bool unlit = brightness < dead_backlight_share;
    stage_ended("exposure");

    const auto registration = register_unit(set, golden, unlit);
    if (const auto mishap = framing_mishap(registration, golden)) {
        return {retake(*mishap)};
    }
    const auto& map = registration->map;
    if (unlit) {
        if (const auto mishap = dropped_frame_mishap(set, golden)) {
            return {retake(*mishap), map};
        }
        return {judge_unlit(*registration, brightness, standard, golden), map};
    }
    stage_ended("registration");

    const auto window = measure_window(set[plain_step(glass)].small, map.shrunk(golden.rig.shrink), glass);
    // Nearly every unit is in focus, so that is checked beside the rest and not before it.
    Meanwhile focus([&] { return measure_blur(set, *registration, window, golden); });
    auto judgement = judge_seated(set, map, open_area(window, glass), standard, golden, stage_ended);
    const auto blur = focus.get();
    if (const auto mishap = focus_mishap(blur, golden.rig)) {
        return {retake(*mishap), map};
    }
    if (judgement.verdict != Verdict::retake) {
        judgement.figures.lamp_share = brightness_share(lighting.lamp, golden.look.lighting.lamp);
        judgement.figures.blur_px = blur.dots_px;
        if (registration->by == FoundBy::dots) {
            judgement.figures.pixel_mm = map.pixel_mm_at(active_corners(glass)[2] / 2);
        }
    }
    return {std::move(judgement), map};
}

}  // namespace lcdqc
