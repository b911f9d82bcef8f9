#pragma once

#include "inspection/aim/dot_levels.hpp"
#include "inspection/aim/pose.hpp"
#include "inspection/aim/view.hpp"

namespace lcdqc::aiming {

/// Reads every dot of a colour view, through the mix of colours and the tone curve that show the pattern best.
/// `hidden` marks sites that something covers, if any does.
Reading read_dots(const View& colour, const Placement& placement, const Bitmap& expected, const cv::Mat1b& hidden = {});

/// How many separate dots show on the rim, where there should be none. A bezel that reaches it is one long stretch.
int dots_on_rim(const Reading& reading);

/// Whether the bare glass looks like the dots that were taken for lit, so that the picture is the pattern's inverse.
bool reads_inverted(const Reading& reading, const Glass& glass);

}  // namespace lcdqc::aiming
