#pragma once

#include <string>

#include "fixtures/virtual/virtual_bench.hpp"
#include "station/catalog/module.hpp"
#include "station/cycle/bench.hpp"

namespace lcdqc {

/// The bench that `--bench` names: "virtual", or a bench file. Empty means LCDQC_BENCH, else bench.toml in the
/// configuration folder. Throws std::invalid_argument for a missing or mistaken file, and StationFault for missing
/// hardware. It never falls back on the virtual bench.
Bench open_bench(const std::string& name, const Module& module);

/// The same, without looking for the hardware yet.
Bench assemble_bench(const std::string& name, const Module& module);

/// A good unit is seated to begin with; `bench.simulation->seat(unit)` seats another.
/// Throws std::invalid_argument if the module's file names no controller.
Bench virtual_bench(const Module& module, const sim::Rig& rig = {},
                    std::shared_ptr<Clock> clock = std::make_shared<VirtualClock>());

}  // namespace lcdqc
