#pragma once

#include <vector>

#include "inspection/standard/readings.hpp"

namespace lcdqc {

/// Groups faulty dots by their cause: missing characters, then broken lines, then an abnormal screen.
/// What is left are stuck dots.
std::vector<Finding> judge_dots(Screen screen, const std::vector<FaultyDot>& dots, const Glass& glass,
                                const Standard& standard);

/// "row 3, columns 5 to 9". They count from 1 for a person.
std::string describe(const DotBlock& block);

/// The box round a block of dots.
Place place_of(const DotBlock& block, const Glass& glass);

}  // namespace lcdqc
