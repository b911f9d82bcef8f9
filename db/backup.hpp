#pragma once

#include <filesystem>

#include "db/audit.hpp"

namespace lcdqc::db {

/// Copies the store as it is at one moment, with its evidence, while others go on writing. The copy is itself a store.
/// `to` may be an earlier backup of the same log, and then only new evidence is copied. Returns the copy's audit.
/// A damaged log never replaces an earlier backup: that throws Damaged.
Audit back_up(const Store& store, const std::filesystem::path& to, const Progress& progress = {});

/// How many of the store's events `other` does not have.
std::int64_t events_missing_from(const Store& other, const Store& store);

/// Makes the store hold the backup's events, and goes on in a new chain. Needs a Transaction, and an audited backup.
void replace_log(Store& store, const Store& backup, const std::string& actor, const std::string& reason);

}  // namespace lcdqc::db
