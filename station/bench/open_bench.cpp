#include "station/bench/open_bench.hpp"

#include <fmt/format.h>

#include "station/catalog/names.hpp"
#include "station/cycle/unit_under_test.hpp"

namespace lcdqc {

Bench open_bench(const std::string& name, const Module& module) {
    if (!same_name(name, "virtual")) {
        throw std::invalid_argument("there is no bench; give --bench virtual for the simulated one");
    }
    return virtual_bench(module);
}

Bench virtual_bench(const Module& module, const sim::Rig& rig) {
    const auto simulation = std::make_shared<VirtualBench>(module.glass, electrical_of(module), rig);
    return {.clock = simulation->clock(),
            .fixture = simulation->fixture(),
            .camera = simulation->camera(),
            .press_keys = [simulation] { simulation->press_keys(); },
            .simulation = simulation};
}

}  // namespace lcdqc
