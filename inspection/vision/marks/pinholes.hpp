#pragma once

#include "inspection/vision/dots/dot_faults.hpp"

namespace lcdqc {

/// Spots that show only when the dots are driven: parts of a dot that stay off.
std::vector<Mark> find_pinholes(const FrameSet& frames, const DotLevels& levels, const DotResponse& response,
                                const Golden& golden, const GridMap& map);

}  // namespace lcdqc
