#pragma once

#include "tests/support/floor.hpp"

namespace lcdqc::bench {

inline constexpr int lot_size = 1000;

/// Serials are spread over the index, as those of many suppliers are.
std::string serial_of(int unit);

/// Closed production lots of real events, one unit in a hundred failed, without pictures.
void fill(testing::Floor& floor, int units, int first_unit = 0);

}  // namespace lcdqc::bench
