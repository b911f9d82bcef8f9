#pragma once

#include "inspection/standard/readings.hpp"

namespace lcdqc {

/// Holds what the camera measured against the standard.
Judgement assess(const Readings& readings, const Glass& glass, const Standard& standard);

}  // namespace lcdqc
