#pragma once

#include "db/plant/server.hpp"

/// Holding a store's own chains against what the server saw of them. Each returns what is wrong, or nothing.
namespace lcdqc::db::plant {

/// Two chains that agree on one link agree on all before it, so this costs the same for any length.
/// With `may_lag`, the store may lack the chain's end, as a restored one does.
std::string disagreement(const Store& store, Server& server, const OwnChain& own, const Witnessed& seen, bool may_lag);

/// An edit that left the hashes alone shows only in the event itself. Each visit rehashes the next short stretch.
std::string patrol(const Store& store, const OwnChain& own, std::int64_t visit);

/// Whether this store can take the station's place without contradicting anything that the server has.
std::string obstacle_to_rebuilding(const Store& store, Server& server);

}  // namespace lcdqc::db::plant
