#include "db/soundness.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "db/plant/membership.hpp"
#include "db/sql.hpp"

namespace lcdqc::db {

void throw_damaged(const Store& store, std::string_view what) {
    throw Damaged(fmt::format("{} is damaged ({}); run `lcdqc audit verify`, move it aside and restore a backup",
                              store.path().string(), what));
}

void require_sound(const Store& store, const Event& event, bool asked_for) {
    if (!asked_for) {
        throw_damaged(store, fmt::format("an index wrongly leads to record {}", event.position));
    }
    if (plant::is_withheld(event)) {
        return;
    }
    auto& row = store.connection().prepared("SELECT hash FROM events WHERE station = ? AND sequence = ? - 1");
    row.bind(1, event.station);
    row.bind(2, event.sequence);
    const auto previous = row.executeStep() ? row.getColumn(0).getString() : "";
    row.reset();
    if (event.hash != hash_of(event, previous)) {
        throw_damaged(store, fmt::format("record {} does not match its hash", event.position));
    }
}

void require_whole_outline(const Store& store, const lots::Lot& lot) {
    for_each_row(
        store.connection(),
        "SELECT position, type FROM events INDEXED BY lot_outlines WHERE subject = ? AND type GLOB 'lot.*'",
        [&](const SQLite::Statement& row) {
            const std::int64_t position = row.getColumn(0).getInt64();
            if (std::ranges::count(lots::fact_types, row.getColumn(1).getString()) > 0 &&
                !std::ranges::binary_search(lot.entries(), position, {}, &lots::Entry::order)) {
                throw_damaged(store, fmt::format("an index lacks record {}", position));
            }
        },
        lot.id());
}

void require_whole_lot(const Store& store, const std::string& lot_id) {
    constexpr auto by_index = "SELECT position FROM events INDEXED BY events_by_subject WHERE subject = ?";
    constexpr auto by_log = "SELECT position FROM events NOT INDEXED WHERE subject = ? AND position >= ?";
    const auto indexed = texts(store.connection(), by_index, lot_id);
    if (indexed.empty() || indexed != texts(store.connection(), by_log, lot_id, indexed.front())) {
        throw_damaged(store, "an index does not match the log");
    }
}

}  // namespace lcdqc::db
