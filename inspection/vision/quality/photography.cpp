#include "inspection/vision/quality/photography.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "inspection/vision/image/linear_light.hpp"
#include "inspection/vision/image/statistics.hpp"
#include "inspection/vision/light/lighting.hpp"
#include "inspection/vision/quality/focus.hpp"

namespace lcdqc {
namespace {

constexpr double most_clipped_share = 0.02;
constexpr double least_lamp_share = 0.65;  // the lamp is the station's, and no sound glass is this much darker
constexpr double covered_share = 0.1;
constexpr double most_flicker_share = 0.15;

/// Round marks are sized with the golden sample's blur, and hold while the unit's is near it.
double most_blur_px(double golden_px) {
    return 1.35 * golden_px + 0.3;
}

}  // namespace

Mishap exposure_mishap(const FrameSet& frames, const Lighting& where_golden_lay, const Golden& golden) {
    if (const double clipped = clipped_share(frames, golden.glass, golden.rig, golden.rig.map);
        clipped > most_clipped_share) {
        return fmt::format(
            "over-exposed: {:.0f} % of the glass is at the top of the camera's range; shorten the exposure",
            100 * clipped);
    }
    const double lamp = brightness_share(where_golden_lay.lamp, golden.look.lighting.lamp);
    if (lamp < covered_share) {
        return "the picture is dark: uncover the lens, check the lamp, and check that a module is seated";
    }
    if (golden.glass.backlight != Backlight::none &&
        cv::mean(frames[Purpose::lamp_address].small)[0] < covered_share * cv::mean(frames[Purpose::bare].small)[0]) {
        return fmt::format("the frame {} is dark: check the lamp and the camera", name_of(Purpose::lamp_address));
    }
    if (lamp < least_lamp_share) {
        return fmt::format(
            "under-exposed: the lamp gives {:.0f} % of the golden sample's light; check the lamp, the exposure and the "
            "seating",
            100 * lamp);
    }
    return std::nullopt;
}

Mishap framing_mishap(const std::optional<Registration>& registration, const Golden& golden) {
    if (!registration) {
        return "the glass is not where the golden sample's was: reseat the module, and check that the camera has not "
               "moved";
    }
    if (registration->by == FoundBy::upside_down) {
        return "the module is upside down: turn it round";
    }
    const cv::Rect2d frame({}, golden.rig.frame - cv::Size(1, 1));
    if (!std::ranges::all_of(registration->map.to_pixels(view_corners(golden.glass)),
                             [&](cv::Point2d corner) { return frame.contains(corner); })) {
        return "part of the viewing area is out of the picture: reseat the module, or move the camera back";
    }
    return std::nullopt;
}

Blur measure_blur(const FrameSet& frames, const Registration& registration, const std::optional<Quad>& window,
                  const Golden& golden) {
    Blur blur;
    if (registration.by == FoundBy::dots) {
        blur.dots_px = dot_blur_px(frames[Purpose::checker].luma, registration.map, golden.glass);
    }
    // The frame that marks are sized on has no dots to focus by, and may be shaken on its own.
    if (window && golden.rig.window_blur_px > 0) {
        blur.window_px = window_blur_px(frames[plain_step(golden.glass)].luma, registration.map, *window);
    }
    return blur;
}

Mishap focus_mishap(const Blur& blur, const Rig& rig) {
    for (const auto& [blur_px, golden_px] :
         {std::pair(blur.dots_px, rig.blur_px), std::pair(blur.window_px, rig.window_blur_px)}) {
        if (blur_px && *blur_px > most_blur_px(golden_px)) {
            return fmt::format(
                "out of focus or shaken: the blur is {:.1f} pixels against the golden sample's {:.1f}; refocus, and "
                "press the module flat",
                *blur_px, golden_px);
        }
    }
    return std::nullopt;
}

Mishap dropped_frame_mishap(const FrameSet& frames, const Golden& golden) {
    constexpr double lit_share = 0.4;
    const auto plain = plain_step(golden.glass);
    const auto dots = Raster::over_dots(golden.glass, 0.5, 0);
    const auto undriven = golden.look.bright_dots ? Purpose::window : Purpose::all_off;
    const float light =
        quantile(values_of(rectify(frames[undriven].small, golden.rig.map.shrunk(golden.rig.shrink), dots)), 0.3);
    if (light > lit_share * luminance(golden.look.lighting.backlight[Lighting::centre])) {
        return fmt::format("the frame {} is dark though others are lit: check the camera and the backlight's contacts",
                           name_of(plain));
    }
    return std::nullopt;
}

Mishap flicker_mishap(const DotLevels& levels) {
    for (const auto& [purpose, gain] : levels.gain) {
        if (std::abs(gain - 1) > most_flicker_share) {
            return fmt::format(
                "the frame {} has {:.0f} % of the light of all-off: turn off automatic exposure, and check the light's "
                "supply",
                name_of(purpose), 100 * gain);
        }
    }
    return std::nullopt;
}

}  // namespace lcdqc
