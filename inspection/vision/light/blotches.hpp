#pragma once

#include <map>

#include "inspection/vision/dots/dot_faults.hpp"
#include "inspection/vision/marks/transmission.hpp"

namespace lcdqc {

/// Maps of the light over the viewing area in half-millimetre cells, about 1 where it is even and 0 where unknown.
/// The plain step's is of the glass itself. Those of all off and all on are of what driving the dots does to that.
using Shading = std::map<Purpose, cv::Mat1f>;

cv::Size shading_size(const Glass& glass);

Shading measure_shading(const Transmission& plain, const DotLevels& levels, const DotResponse& response,
                        const Golden& golden);

/// The patches that differ by `least_share` or more from their surroundings on every side, once the golden sample's
/// shading is divided out. A patch that is only a large mark is left out.
std::vector<Blotch> find_blotches(const Shading& unit, const Shading& golden, const std::vector<Mark>& marks,
                                  const Glass& glass, double least_share);

}  // namespace lcdqc
