#pragma once

#include <optional>
#include <vector>

#include "inspection/aim/dot_levels.hpp"
#include "inspection/aim/patch.hpp"

namespace lcdqc::aiming {

/// What the module was told to show, made ready for matching.
struct Pattern {
    Pattern(const Glass& module_glass, const Bitmap& expected);

    /// Mostly solid blocks, whose edges do not tell how many dots they have.
    [[nodiscard]] bool is_plain() const;
    [[nodiscard]] cv::Mat1b differences_from(const Bitmap& seen) const;
    /// The dots of each row and column that is all lit or all unlit: a broken line, if it was to be otherwise.
    [[nodiscard]] cv::Mat1b even_lines(const Bitmap& seen) const;
    /// The lit patches that were seen much as they should be, broken lines apart.
    [[nodiscard]] std::vector<Patch> confirmed_by(const Bitmap& seen) const;

    Glass glass;
    Bitmap dots;
    cv::Mat1f drive;
    cv::Mat1b edges;  ///< The dots beside one of another level, or beside bare glass if they are lit.
    std::vector<Patch> lit;
    std::vector<Patch> unlit;
};

struct CloseLook {
    Placement placement;
    Reading reading;
    View colour;
    View signal;                 ///< The mix of colours that shows the dots best.
    cv::Mat1f place_doubt_dots;  ///< The standard deviation of each dot's place.
    bool counted = true;         ///< False for a plain pattern whose single dots do not show.
    bool inverse = false;        ///< The dots read as lit are the unlit ones.

    /// Wrong dots, those that lie off the glass or out of the frame, and those beyond the grid.
    [[nodiscard]] int misfits(const Pattern& pattern, cv::Size frame) const;
};

/// From a pose that fits some of the pattern, lays the grid on the whole glass and reads it.
std::optional<CloseLook> look_closely(const Pyramid& colour, const Pattern& pattern, const Pose& start, double sign);

}  // namespace lcdqc::aiming
