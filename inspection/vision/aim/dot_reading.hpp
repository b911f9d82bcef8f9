#pragma once

#include "inspection/vision/aim/dot_levels.hpp"
#include "inspection/vision/aim/pose.hpp"
#include "inspection/vision/aim/view.hpp"

namespace lcdqc::aiming {

/// Reads every dot of a colour view, through the mix of colours and the tone curve that show the pattern best.
Reading read_dots(const View& colour, const Placement& placement, const Bitmap& expected);

}  // namespace lcdqc::aiming
