#pragma once

#include <optional>

namespace lcdqc::sampling {

/// Table VIII: the most defective units among `units` sampled that still allow reduced inspection.
/// Nothing if they are too few to tell. Past the table's last entry for an AQL, that entry holds.
std::optional<int> limit_number(int units, double aql);

}  // namespace lcdqc::sampling
