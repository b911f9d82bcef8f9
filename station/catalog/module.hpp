#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fixtures/drivers/electrical.hpp"
#include "patterns/glass.hpp"

namespace lcdqc {

/// How the maker packs a lot.
struct Packing {
    int units_per_tray = 0;
    int trays_per_carton = 0;

    [[nodiscard]] int units_per_carton() const { return units_per_tray * trays_per_carton; }
};

/// One model of LCD module, as its catalog file describes it.
struct Module {
    std::string model;
    std::vector<std::string> aliases;
    std::string maker;
    std::string description;
    std::string standard;
    Glass glass;
    std::optional<Packing> packing;
    std::optional<Electrical> electrical;  ///< Without it a module can be judged from photographs, but not driven.
};

/// `file` is only for messages. Throws std::invalid_argument, naming file, line and key.
Module parse_module(std::string_view toml, const std::string& file);

}  // namespace lcdqc
