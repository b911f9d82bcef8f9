#pragma once

#include "inspection/standard/readings.hpp"
#include "inspection/vision/golden.hpp"

namespace lcdqc {

/// How well this rig sizes a mark.
Uncertainty uncertainty_of(const Golden& golden);

/// The kinds of mark that this rig is too coarse or too soft to pass, with what each needs.
std::map<Kind, std::string> too_fine_for(const Golden& golden, const Limits& limits);

}  // namespace lcdqc
