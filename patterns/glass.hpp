#pragma once

namespace lcdqc {

/// The dots along one direction. A graphic module is a single cell.
/// Millimetres count from the top-left corner of the active area.
struct Axis {
    int cells = 1;
    int dots_per_cell = 0;
    double dot_size_mm = 0;
    double dot_pitch_mm = 0;
    double cell_pitch_mm = 0;
    double view_mm = 0;

    [[nodiscard]] int dots() const { return cells * dots_per_cell; }
    [[nodiscard]] double cell_size_mm() const { return (dots_per_cell - 1) * dot_pitch_mm + dot_size_mm; }
    [[nodiscard]] double active_mm() const { return (cells - 1) * cell_pitch_mm + cell_size_mm(); }
    /// From the active area to the edge of the viewing area, on each side.
    [[nodiscard]] double margin_mm() const { return (view_mm - active_mm()) / 2; }
    [[nodiscard]] double start_mm(int dot) const;
    [[nodiscard]] double centre_mm(int dot) const { return start_mm(dot) + dot_size_mm / 2; }
    [[nodiscard]] int nearest_dot(double mm) const;

    bool operator==(const Axis&) const = default;
};

enum class Polarity {
    positive,  ///< A driven dot is dark.
    negative,  ///< A driven dot is bright.
    either,    ///< Any maker's glass: the picture tells.
};

enum class Backlight {
    none,
    own_pins,    ///< Lights while the logic is unpowered.
    with_power,  ///< Lights only when the module is powered.
};

/// What a camera can know of a module beforehand.
struct Glass {
    Axis x;
    Axis y;
    int levels = 2;
    Polarity polarity = Polarity::positive;
    Backlight backlight = Backlight::none;

    [[nodiscard]] bool is_character() const { return x.cells > 1 || y.cells > 1; }
    [[nodiscard]] int columns() const { return x.dots(); }
    [[nodiscard]] int rows() const { return y.dots(); }

    bool operator==(const Glass&) const = default;
};

}  // namespace lcdqc
