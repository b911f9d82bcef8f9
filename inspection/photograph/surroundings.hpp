#pragma once

#include "inspection/aim/aim.hpp"

/// The grid is found by the pattern, so a pattern in the wrong place takes the grid with it. What lies round the grid
/// gives that away.
namespace lcdqc {

/// BGR, from 0 to 255.
struct DotColours {
    cv::Mat3f unlit;  ///< At each site.
    cv::Vec3f swing;  ///< From there to a lit dot.

    /// How far a colour lies along the swing, and how far beside it, in swings.
    [[nodiscard]] cv::Vec2f place_of(const cv::Vec3f& colour, cv::Point site) const;
};

/// By the dots that are as they should be.
DotColours dot_colours(const Aim& aim, const Bitmap& expected);

/// Whether lit dots show on the glass within a character of the grid.
bool has_dots_outside(const cv::Mat& photograph, const Aim& aim, const DotColours& colours);

/// Whether the bezel shows on two opposite sides, and is much nearer to the grid on one.
bool lies_off_centre(const cv::Mat& photograph, const Aim& aim, const DotColours& colours);

}  // namespace lcdqc
