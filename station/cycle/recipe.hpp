#pragma once

#include "inspection/standard/standard.hpp"
#include "inspection/vision/golden.hpp"
#include "patterns/sequence.hpp"
#include "station/catalog/module.hpp"

namespace lcdqc {

/// All that it takes to test one model on one rig.
struct Recipe {
    Module module;
    Standard standard;
    Sequence sequence;
    Golden golden;
};

/// Throws std::invalid_argument if the golden sample is of another module.
Recipe make_recipe(const Module& module, const Standard& standard, const Golden& golden);

}  // namespace lcdqc
