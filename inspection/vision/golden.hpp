#pragma once

#include <map>
#include <opencv2/core.hpp>
#include <string>
#include <vector>

#include "inspection/vision/grid_map.hpp"
#include "patterns/glass.hpp"

namespace lcdqc {

/// What a rig is like, and what a good unit looks like on it.
struct Golden {
    std::string module;
    Glass glass;
    bool simulated = false;
    bool protective_film = false;
    /// Kept for the bench, which names them: camera settings, electrical readings.
    std::map<std::string, double> bench_values;

    cv::Size frame;
    GridMap map;
};

}  // namespace lcdqc
