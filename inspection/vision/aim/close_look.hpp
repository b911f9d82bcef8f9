#pragma once

#include <optional>
#include <vector>

#include "inspection/vision/aim/dot_levels.hpp"
#include "inspection/vision/aim/patch.hpp"

namespace lcdqc::aiming {

/// What the module was told to show, made ready for matching.
struct Pattern {
    Pattern(const Glass& module_glass, const Bitmap& expected);

    [[nodiscard]] cv::Mat1b differences_from(const Bitmap& seen) const;
    /// The lit patches that were seen much as they should be.
    [[nodiscard]] std::vector<Patch> confirmed_by(const Bitmap& seen) const;

    Glass glass;
    Bitmap dots;
    cv::Mat1f drive;
    std::vector<Patch> lit;
    std::vector<Patch> unlit;
};

struct CloseLook {
    Placement placement;
    Reading reading;
    View signal;  ///< The mix of colours that shows the dots best.
    double corner_doubt_dots = 0;
};

/// From a pose that fits some of the pattern, lays the grid on the whole glass and reads it.
std::optional<CloseLook> look_closely(const Pyramid& colour, const Pattern& pattern, const Pose& start, double sign);

}  // namespace lcdqc::aiming
