#pragma once

#include <optional>

#include "inspection/lots/units.hpp"

namespace lcdqc::lots {

/// Each class is counted over the first n units of its own plan, and a unit once, in the class of its worst defect.
Tally count(const Opening& terms, const Units& units);

/// The count that a closed lot was decided on, or an open one's so far.
Tally tally_of(const Lot& lot);

/// Nothing while the sample is short and no class has reached Re.
std::optional<State> decide(const Opening& terms, const Tally& tally);

/// What a closed lot tells the switching rules: nothing, if it was resubmitted or not sampled.
std::optional<sampling::ClassResult> switching_result(const Lot& lot, Level level);

}  // namespace lcdqc::lots
