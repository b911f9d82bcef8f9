#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "inspection/standard/judgement.hpp"
#include "inspection/vision/geometry/grid_map.hpp"
#include "inspection/vision/golden.hpp"
#include "inspection/vision/image/frame.hpp"

namespace lcdqc {

struct Inspection {
    Judgement judgement;
    std::optional<GridMap> map;  ///< Where the glass lay in the frames, if it was found.
};

/// Told the name of each stage as it ends, for those who time them.
using StageListener = std::function<void(std::string_view)>;

/// Judges one unit from its frames, one for each step of `make_sequence(golden.glass)` and in that order.
Inspection judge(
    const std::vector<Frame>& frames, const Standard& standard, const Golden& golden,
    const StageListener& stage_ended = [](std::string_view) {});

}  // namespace lcdqc
