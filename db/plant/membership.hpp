#pragma once

#include <string>

#include "db/store.hpp"

/// What a store knows of the plant that it has joined. Nothing here needs the server.
namespace lcdqc::db::plant {

struct Membership {
    std::string plant;  ///< The server's random id.
    std::string name;   ///< This station's, in the plant. Empty until it joins.
    std::string chain;  ///< The own chain that has caught up with the server. A restore begins another.
    std::string place;  ///< Where the store was when it joined.
    std::int64_t visits = 0;
    std::string synced_at;  ///< UTC.
    std::string error;      ///< Of the last sync, if it failed.
    std::string refusal;    ///< Stands until the station is rebuilt.

    [[nodiscard]] bool joined() const { return !name.empty(); }
};

Membership membership_of(const Store& store);
void save(Store& store, const Membership& membership);

/// A digest of the machine's id and the store's full path, which differs for a copy.
std::string place_of(const Store& store);

/// Why another store may be shipping this station's lots, or nothing. It is known without the server.
std::string doubt_about(const Store& store);

/// What the server has yet to get.
struct Backlog {
    std::int64_t events = 0;
    std::int64_t pictures = 0;
};
Backlog backlog_of(const Store& store);

/// A chain that this station made, now or before a restore, and how much of it the server had at the last sync.
struct OwnChain {
    std::string station;
    Head head;
    std::int64_t sent = 0;
    std::int64_t pictures_sent = 0;  ///< The sequence up to which the events' pictures have gone.
};

/// Oldest first, so the last is the one in use.
std::vector<OwnChain> own_chains(const Store& store);

/// The names of the other stations that have joined.
std::vector<std::string> other_stations(const Store& store);

/// The station that a chain belongs to.
std::string name_of_chain(const Store& store, const Membership& membership, const std::string& chain);

/// The evidence that the chain's events from `after` + 1 to `last` name, and that the server keeps: all but the frames
/// of tests that passed.
std::vector<std::string> pictures_of(const Store& store, const std::string& chain, std::int64_t after,
                                     std::int64_t last);

/// Sorts events as the server received them, and after them those that it has not, as they came to this store.
/// Outside a plant that is the order of the log.
std::int64_t plant_order(const Store& store, std::int64_t position);

/// Whether the event came from the server, so that its pictures need not be here.
bool was_pulled(const Store& store, const Event& event);

/// Stands for another station's account or setting. It has the original's id and hash, and nothing else of it.
inline constexpr std::string_view withheld_type = "withheld";
bool is_withheld(const Event& event);

/// Whether restoring `backup` would take a shipment off the record for good, since the server does not have it either.
bool would_lose_shipment(const Store& store, const Store& backup);

/// For a restore: the store takes the backup's place in the plant, if that had one, and must catch up before it ships.
void inherit_membership(Store& store, const Store& backup);

}  // namespace lcdqc::db::plant
