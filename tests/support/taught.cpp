#include "tests/support/taught.hpp"

#include "station/bench/open_bench.hpp"
#include "station/cycle/cycle.hpp"
#include "tests/support/modules.hpp"

namespace lcdqc::testing {

sim::Rig coarse_rig(const Module& module) {
    return {.pixel_mm = module.glass.x.dot_pitch_mm / 8};
}

Recipe taught_recipe(const Module& module, const sim::Rig& rig) {
    auto bench = virtual_bench(module, rig);
    const auto& standard = standard_of(module.model);
    return make_recipe(module, standard, teach_on_bench(bench, module, standard));
}

}  // namespace lcdqc::testing
