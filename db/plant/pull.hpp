#pragma once

#include "db/plant/server.hpp"

namespace lcdqc::db::plant {

/// Notes whose each chain is, and how much of it the server has. Needs a Transaction.
void note_chains(Store& store, const std::vector<Witnessed>& chains);

/// Takes the events that the store lacks, in the order that the server received them, and returns how many. The store
/// is locked for a page at a time, and never while waiting for the server.
std::int64_t pull(Store& store, Server& server);

}  // namespace lcdqc::db::plant
