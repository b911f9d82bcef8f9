#pragma once

#include <string>
#include <vector>

#include "db/store.hpp"

namespace lcdqc::db {

/// What is wrong with the file beneath the records: its pages, its indexes, and the definitions of its tables.
/// A table or an index that a user has added is no fault.
std::vector<std::string> structure_faults(const Store& store);

}  // namespace lcdqc::db
