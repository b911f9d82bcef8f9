#pragma once

#include <vector>

#include "inspection/standard/readings.hpp"

namespace lcdqc {

/// A finding for each mark that counts or is marginal, by the size, count and spacing rules.
/// A stuck dot, given as a mark of its own kind, follows the rule for spots.
std::vector<Finding> judge_marks(const std::vector<Mark>& marks, const Uncertainty& uncertainty,
                                 const Standard& standard);

}  // namespace lcdqc
