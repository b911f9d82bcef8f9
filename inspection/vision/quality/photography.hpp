#pragma once

#include <optional>
#include <string>

#include "inspection/vision/dots/dot_levels.hpp"
#include "inspection/vision/geometry/registration.hpp"

namespace lcdqc {

/// What is wrong with the photographs, and what to fix. Empty where nothing is: the fault, if any, is the unit's.
using Mishap = std::optional<std::string>;

/// Before the unit is found, looking where the golden sample lay.
Mishap exposure_mishap(const FrameSet& frames, const Lighting& where_golden_lay, const Golden& golden);

Mishap framing_mishap(const std::optional<Registration>& registration, const Golden& golden);

/// The sigma of two kinds of edge, where they show.
struct Blur {
    std::optional<double> dots_px;
    std::optional<double> window_px;
};

Blur measure_blur(const FrameSet& frames, const Registration& registration, const std::optional<Quad>& window,
                  const Golden& golden);

Mishap focus_mishap(const Blur& blur, const Rig& rig);

Mishap flicker_mishap(const DotLevels& levels);

/// For a unit whose plain frame is dark: a dead backlight leaves every other backlit frame dark too.
Mishap dropped_frame_mishap(const FrameSet& frames, const Golden& golden);

}  // namespace lcdqc
