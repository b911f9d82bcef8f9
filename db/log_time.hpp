#pragma once

#include <limits>

#include "db/store.hpp"

namespace lcdqc::db {

/// The latest date on this station's last thousand records up to a position. Looking no further back, the store gets
/// over a clock that once ran ahead.
lots::Time latest_time(const Store& store, std::int64_t position = std::numeric_limits<std::int64_t>::max());

}  // namespace lcdqc::db
