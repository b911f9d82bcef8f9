#pragma once

#include "fixtures/virtual/rig.hpp"
#include "station/cycle/recipe.hpp"

namespace lcdqc::testing {

/// About eight pixels to a dot: enough for every dot and electrical test, and quick.
sim::Rig coarse_rig(const Module& module);

/// A recipe whose golden sample was taught on a virtual bench with this rig.
Recipe taught_recipe(const Module& module, const sim::Rig& rig);

}  // namespace lcdqc::testing
