#pragma once

#include <string>

#include "station/cycle/electrical_readings.hpp"

namespace lcdqc {

/// A lone 1 on each data line in turn, and then a lone 0.
Bytes walking_bits();

/// In the answer that has most.
int wrong_bytes(const Echo& echo);

/// The one fault that explains an answer exactly: "data line DB3 is stuck low".
std::string blame_data_line(const Echo& echo);

}  // namespace lcdqc
