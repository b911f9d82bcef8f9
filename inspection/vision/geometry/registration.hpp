#pragma once

#include <optional>

#include "inspection/vision/image/frame.hpp"

namespace lcdqc {

enum class FoundBy { dots, window, upside_down };

struct Registration {
    GridMap map;  ///< For the whole frame.
    FoundBy by = FoundBy::dots;
};

/// Finds a unit that is seated within a few mm and degrees of the golden sample: by its dots if it shows them, else by
/// the bezel's opening. With `lamp_only`, from the two frames that do without the backlight.
std::optional<Registration> register_unit(const FrameSet& frames, const Golden& golden, bool lamp_only);

struct FirstSight {
    GridMap map;  ///< For the whole frame, with the lens's distortion.
    bool bright_dots = false;
    bool mirrored = false;
};

/// Finds a working unit on an unknown rig: anywhere in the frame, at any scale, and any way up.
std::optional<FirstSight> find_first(const FrameSet& frames, const Glass& glass, int shrink);

}  // namespace lcdqc
