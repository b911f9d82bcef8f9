#pragma once

#include <exception>
#include <string>

namespace lcdqc::db {

/// What went wrong, for a person. SQLite's terse errors become a cause and what to do; any other keeps its own words.
std::string explain(const std::exception& error);

/// Whether SQLite found the file's contents at fault, and not the disk or another program.
bool is_damage(const std::exception& error);

}  // namespace lcdqc::db
