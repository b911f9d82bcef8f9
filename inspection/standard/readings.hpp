#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "inspection/standard/judgement.hpp"
#include "patterns/sequence.hpp"

namespace lcdqc {

/// A spot, bubble or line, of any size.
struct Mark {
    Kind kind = Kind::spot;
    Place place;
    double size_mm = 0;   ///< (X + Y) / 2 of a spot or bubble; the length of a line.
    double width_mm = 0;  ///< Of a line.
    double opacity = 0;   ///< The share of the light that it takes away, or adds.
    bool bright = false;
    bool out_of_focus = false;  ///< So on the optics, and not on the glass.
    Purpose step = Purpose::bare;
};

/// How far a measured size may be from the true one.
struct Uncertainty {
    double diameter_mm = 0;
    double length_mm = 0;
    double width_mm = 0;
};

struct Blotch {
    Place place;
    double share = 0;  ///< Of its surroundings; negative for a dark one.
    Purpose step = Purpose::bare;
};

enum class Screen { reacts, blank, frozen };

enum class DotFault {
    stuck_off,
    stuck_on,
    wrong,
    never_on,  ///< No fault that was seen: it was not asked to light, so it may be dead with those beside it.
};

struct FaultyDot {
    int row = 0;
    int column = 0;
    DotFault fault = DotFault::wrong;
    Purpose step = Purpose::all_on;
};

/// What the camera measured on one unit, before any limit is applied. What it could not measure is empty.
struct Readings {
    std::vector<Mark> marks;
    Uncertainty uncertainty;
    std::vector<Blotch> blotches;

    Screen screen = Screen::reacts;
    std::vector<FaultyDot> faulty_dots;
    std::optional<double> contrast_ratio;
    std::optional<double> swing_share;  ///< Of the golden sample's.
    std::optional<double> crosstalk_share;
    std::optional<double> grey_step_share;  ///< The smallest step up; negative where two levels are swapped.

    std::optional<double> background_uv;
    std::optional<double> backlight_uv;
    std::optional<double> zone_uv;
    std::optional<double> uniformity_share;
    std::optional<double> brightness_share;

    /// Kinds that were not measured, or not well enough to pass a unit on, and why.
    std::map<Kind, std::string> unmeasured;
};

}  // namespace lcdqc
