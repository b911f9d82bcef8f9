#pragma once

#include "inspection/standard/readings.hpp"
#include "inspection/vision/image/frame.hpp"

namespace lcdqc {

/// `map` is for the whole frame, here and below.
Lighting measure_lighting(const FrameSet& frames, const Glass& glass, const Rig& rig, const GridMap& map);

/// The part of the plain frame's shading that is round about the lens's axis; see `Rig::falloff`.
double measure_falloff(const FrameSet& frames, const Glass& glass, const Rig& rig, const GridMap& map);

/// The share of the light that the lens passes at each point of the raster.
cv::Mat1f falloff_on(const Raster& raster, const Rig& rig, const GridMap& map);

/// The share of the viewing area that is at the top of the camera's range, in the frame that has most of it.
double clipped_share(const FrameSet& frames, const Glass& glass, const Rig& rig, const GridMap& map);

/// The light at the centre, as a share of the golden sample's.
double brightness_share(const Lighting::Zones& unit, const Lighting::Zones& golden);

bool is_grey(const Lighting& lighting);

/// Fills in the colour, uniformity and brightness readings.
void compare_lighting(const Lighting& unit, const Golden& golden, const Limits& limits, Readings& readings);

}  // namespace lcdqc
