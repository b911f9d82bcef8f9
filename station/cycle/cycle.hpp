#pragma once

#include "station/cycle/bench.hpp"
#include "station/cycle/unit_result.hpp"
#include "station/files/capture_folder.hpp"

// Each of these leaves the module unpowered on every way out, and throws Aborted if the bench's `abort` is set.
namespace lcdqc {

/// Tests the seated unit. A fault of the fixture or the camera is a retake.
/// Throws std::invalid_argument if the module has no controller, or only one of bench and golden sample is simulated.
UnitResult inspect_unit(Bench& bench, const Recipe& recipe);

/// One image for each step. Throws StationFault.
Capture capture(Bench& bench, const Module& module, const Sequence& sequence);

/// Learns from `count` good units. `seat(index)` returns once that unit is in the nest.
/// Throws StationFault, or std::invalid_argument for a defective or badly photographed sample.
Golden teach_on_bench(Bench& bench, const Module& module, const Standard& standard, int count = 1,
                      const std::function<void(int)>& seat = {});

}  // namespace lcdqc
