#pragma once

#include <opencv2/core.hpp>
#include <optional>
#include <vector>

#include "inspection/standard/judgement.hpp"
#include "inspection/vision/frame.hpp"
#include "inspection/vision/golden.hpp"
#include "inspection/vision/grid_map.hpp"

namespace lcdqc {

struct Inspection {
    Judgement judgement;
    std::optional<GridMap> map;  ///< Where the glass lay in the frames, if it was found.
};

/// Judges one unit from its frames, one for each step of `make_sequence(golden.glass)` and in that order.
Inspection judge(const std::vector<Frame>& frames, const Standard& standard, const Golden& golden);

}  // namespace lcdqc
