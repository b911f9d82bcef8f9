#pragma once

#include <optional>

#include "inspection/aim/aim.hpp"
#include "station/bench/check.hpp"
#include "station/catalog/module.hpp"
#include "station/cycle/bench.hpp"

// What no datasheet confirms is found out by trying. Each of these leaves in `module` the settings that work,
// and names in its check the catalog keys to change.
namespace lcdqc {

/// The ST7571's drive voltage: between which pins it lies, and the regulator setting that gives it.
Check settle_regulator(Bench& bench, Module& module);

struct WiringTrial {
    Check check;
    std::optional<Aim> found;
};

/// Orientation, chip order, glyph codes and the order of the grey planes.
WiringTrial settle_wiring(Bench& bench, Module& module);

}  // namespace lcdqc
