#pragma once

#include "db/store.hpp"

namespace lcdqc::db {

/// Brings a store of an older format to today's in one transaction, after keeping a copy of it as
/// `FILE.format-N-HASH`. Does nothing if another program got there first. Refuses a store that it may not write to.
void migrate(Store& store);

}  // namespace lcdqc::db
