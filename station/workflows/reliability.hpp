#pragma once

#include "station/workflows/session.hpp"

/// A unit's function test afterwards is an ordinary test, on the occasion `stressed`.
namespace lcdqc::workflows {

struct ChamberRequest {
    std::string lot;
    int test = 0;
    std::optional<lots::Time> at;  ///< When the door opened; else now.
};

/// Each unit has passed a test in this lot, which is its "before". It never ships.
/// An empty `condition` is the datasheets'.
lots::Lot start_reliability(Session& session, const ChamberRequest& request, const std::vector<std::string>& serials,
                            const std::string& condition = "");

/// `hours` at the condition are at most those since the start, and those by default. Thermal shock needs `cycles`.
lots::Lot end_reliability(Session& session, const ChamberRequest& request, std::optional<double> hours,
                          std::optional<int> cycles);

}  // namespace lcdqc::workflows
