#pragma once

#include <optional>
#include <string_view>

namespace lcdqc {

/// What is wrong with a unit.
enum class Kind {
    spot,
    bubble,
    line,
    background_color,
    blotch,
    stuck_dot,
    missing_character,
    no_reaction,
    no_display,
    broken_line,
    crosstalk,
    contrast,
    abnormal_screen,
    backlight_uneven,
    backlight_dim,
    backlight_color,
    // Measured by the fixture, not the camera.
    supply_current,
    backlight_voltage,
    backlight_current,
    drive_voltage,
    read_back,
    supply_range,
    keys,
    brightness_steps,
};

/// The two classes of defect, each with its own AQL.
enum class Level { minor, major };

/// A retake is the station's fault and says nothing of the unit.
enum class Verdict { pass, minor, major, retake };

/// The names used in JSON and TOML, such as "stuck-dot".
std::string_view name_of(Kind kind);
std::string_view name_of(Level level);
std::string_view name_of(Verdict verdict);

std::optional<Kind> kind_named(std::string_view name);
std::optional<Level> level_named(std::string_view name);
std::optional<Verdict> verdict_named(std::string_view name);

inline bool is_optical(Kind kind) {
    return kind <= Kind::backlight_color;
}

}  // namespace lcdqc
