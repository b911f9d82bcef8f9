#include "db/plant/witness.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "db/sql.hpp"

namespace lcdqc::db::plant {
namespace {

constexpr std::int64_t patrol_events = 200;

std::string hash_at(const Store& store, const std::string& chain, std::int64_t sequence) {
    const auto hashes =
        texts(store.connection(), "SELECT hash FROM events WHERE station = ? AND sequence = ?", chain, sequence);
    return hashes.empty() ? "" : hashes.front();
}

std::string rehash(const Store& store, const OwnChain& own, std::int64_t after, std::int64_t last) {
    const Snapshot snapshot(store);
    Head sound{after, hash_at(store, own.station, after)};
    for_each_row(
        store.connection(), select_events + "WHERE station = ? AND sequence > ? AND sequence <= ? ORDER BY sequence",
        [&](const SQLite::Statement& row) {
            if (const auto event = event_at(row);
                event.sequence == sound.sequence + 1 && event.hash == hash_of(event, sound.hash)) {
                sound = {event.sequence, event.hash};
            }
        },
        own.station, after, last);
    return sound.sequence == last ? ""
                                  : fmt::format("event {}-{} was edited or removed", own.station, sound.sequence + 1);
}

/// A backup from before the station joined restores to a store that takes every lot for its own.
bool has_added_to_lots_of(const Store& store, const Witnessed& seen) {
    return !texts(store.connection(),
                  "SELECT 1 FROM lots CROSS JOIN events ON subject = lot WHERE lot GLOB ?1 || '-*' AND station = ?2 "
                  "LIMIT 1",
                  seen.station, store.station())
                .empty();
}

}  // namespace

std::string disagreement(const Store& store, Server& server, const OwnChain& own, const Witnessed& seen, bool may_lag) {
    const auto shared = std::min(own.head.sequence, seen.head.sequence);
    const bool lags = shared < seen.head.sequence;
    if (lags && !may_lag) {
        return fmt::format("it ends with event {}-{}, and the server has up to {}", own.station, shared,
                           seen.head.sequence);
    }
    const auto witnessed = lags ? server.events({{own.station, shared, shared}}).at(0).hash : seen.head.hash;
    if (hash_at(store, own.station, shared) != witnessed) {
        return fmt::format("its chain up to event {}-{} is not the one that the server has", own.station, shared);
    }
    if (own.head.sequence > seen.ends_at.value_or(own.head.sequence)) {
        return fmt::format("it has {} events that the server never got before the station was rebuilt",
                           own.head.sequence - *seen.ends_at);
    }
    return "";
}

std::string patrol(const Store& store, const OwnChain& own, std::int64_t visit) {
    const auto stretches = std::max<std::int64_t>(1, (own.head.sequence + patrol_events - 1) / patrol_events);
    const auto after = visit % stretches * patrol_events;
    return rehash(store, own, after, std::min(after + patrol_events, own.head.sequence));
}

std::string obstacle_to_rebuilding(const Store& store, Server& server) {
    const auto chains = server.chains();
    const bool alone =
        !membership_of(store).joined() && std::ranges::count(chains, store.station(), &Witnessed::station) == 0;
    for (const auto& own : own_chains(store)) {
        auto wrong = rehash(store, own, 0, own.head.sequence);
        const auto seen = std::ranges::find(chains, own.station, &Witnessed::station);
        if (wrong.empty() && seen != chains.end()) {
            if (seen->name != server.identity().name) {
                return fmt::format("it is a copy of {}'s", seen->name);
            }
            if (alone && has_added_to_lots_of(store, *seen)) {
                return "it was restored from before the station joined, and has since changed lots that the plant has";
            }
            wrong = disagreement(store, server, own, *seen, true);
        }
        if (!wrong.empty()) {
            return wrong;
        }
    }
    return "";
}

}  // namespace lcdqc::db::plant
