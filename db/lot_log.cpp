#include "db/lot_log.hpp"

#include <algorithm>

#include "db/plant/membership.hpp"
#include "db/soundness.hpp"
#include "db/sql.hpp"
#include "inspection/lots/fact_json.hpp"

namespace lcdqc::db {
namespace {

void add(lots::Lot& lot, const Event& event) {
    std::optional<lots::Fact> fact;
    try {
        fact = lots::fact_from_text(event.type, event.body);
    } catch (const std::exception&) {
        throw std::runtime_error("event " + event.id() + " cannot be read; run `lcdqc audit verify`");
    }
    if (fact) {
        lot.add({event.id(), event.position, lots::from_utc_text(event.at), event.actor, std::move(*fact)});
    }
}

const lots::Lot& whole(const lots::Lot& lot, const std::string& lot_id) {
    if (lot.entries().empty()) {
        throw std::runtime_error("the log has no lot " + lot_id + "; run `lcdqc audit verify`");
    }
    return lot;
}

lots::Lot bare_outline(const Store& store, const std::string& lot_id) {
    lots::Lot lot;
    for_each_row(
        store.connection(),
        select_events + "INDEXED BY lot_outlines WHERE subject = ? AND type GLOB 'lot.*' ORDER BY position",
        [&](const SQLite::Statement& row) {
            const auto event = event_at(row);
            const auto last_position = lot.entries().empty() ? 0 : lot.entries().back()->order;
            require_sound(store, event, event.subject == lot_id && event.position > last_position);
            add(lot, event);
        },
        lot_id);
    return whole(lot, lot_id);
}

/// No hash covers the look-up tables, and a wrong row must not get one lot shipped under another's name.
lots::Lot outline_matching(const Store& store, const std::string& lot_id, const LotQuery& query) {
    auto lot = bare_outline(store, lot_id);
    const auto is = [](const std::optional<std::string>& asked, const std::string& found) {
        return !asked || key_of(*asked) == key_of(found);
    };
    const auto& terms = lot.terms();
    if (!is(query.id, lot.id()) || !is(query.name, terms.lot) || !is(query.module, terms.module) ||
        !is(query.supplier, terms.supplier) || !is(query.resubmits_id, terms.resubmits_id)) {
        throw_damaged(store, "a look-up wrongly leads to lot " + lot_id);
    }
    return lot;
}

lots::Lot located(const Store& store, const plant::Membership& membership, lots::Lot lot) {
    if (!membership.joined()) {
        return lot;
    }
    const auto chain = lot.id().substr(0, lot.id().find('-'));
    lots::Whereabouts where{.opened_at = plant::name_of_chain(store, membership, chain)};
    const auto handed = lot.last<lots::HandOver>();
    where.station = handed ? handed->to : where.opened_at;
    // A restored store cannot know what has become of its older lots until it has caught up with the server.
    const auto own = store.station();
    where.here = where.station == membership.name && (membership.chain == own || chain == own);
    if (lot.state() != lots::State::voided) {
        where.namesakes = texts(store.connection(), "SELECT lot FROM lots WHERE name = ? AND lot != ? ORDER BY lot",
                                key_of(lot.name()), lot.id());
        std::erase_if(where.namesakes, [&](const std::string& id) {
            return outline_matching(store, id, {.name = lot.name()}).state() == lots::State::voided;
        });
    }
    lot.locate(std::move(where));
    return lot;
}

}  // namespace

std::string record(Store& store, const std::string& actor, const std::string& lot_id, const lots::Fact& fact) {
    if (std::holds_alternative<lots::Closing>(fact)) {
        require_whole_lot(store, lot_id);
    }
    return store.append(actor, lots::fact_types.at(fact.index()), lot_id, lots::fact_to_text(fact)).id();
}

lots::Lot read_lot(const Store& store, const std::string& lot_id) {
    const Snapshot snapshot(store);
    auto& [lot, last] = store.recent_lot();
    // A rollback or a restore may have taken back what was read.
    if (last.subject != lot_id ||
        texts(store.connection(), "SELECT 1 FROM events WHERE position = ? AND hash = ?", last.position, last.hash)
            .empty()) {
        store.recent_lot() = {};
    }
    for (auto& event : store.events_about(lot_id, last.position)) {
        add(lot, event);
        last = std::move(event);
    }
    require_whole_outline(store, whole(lot, lot_id));
    return located(store, plant::membership_of(store), lot);
}

lots::Lot read_outline(const Store& store, const std::string& lot_id) {
    const Snapshot snapshot(store);
    return located(store, plant::membership_of(store), bare_outline(store, lot_id));
}

std::vector<lots::Lot> find_lots(const Store& store, const LotQuery& query) {
    const Snapshot snapshot(store);
    const std::array conditions{
        std::pair{&query.id, "lot = ?"},
        std::pair{&query.name, "name = ?"},
        std::pair{&query.module, "module = ?"},
        std::pair{&query.supplier, "supplier = ?"},
        std::pair{&query.serial, "lot IN (SELECT lot FROM serials WHERE serial = ?)"},
        std::pair{&query.customer, "lot IN (SELECT lot FROM shipments WHERE customer = ?)"},
        std::pair{&query.resubmits_id, "resubmits = ?"},
        std::pair{&query.from, "date >= ?"},
        std::pair{&query.to, "date <= ?"},
    };
    std::string sql = "SELECT lot, event FROM lots WHERE true";
    for (const auto& [value, condition] : conditions) {
        sql += *value ? std::string(" AND ") + condition : "";
    }
    SQLite::Statement select(store.connection(), sql);
    int index = 0;
    for (const auto& [value, condition] : conditions) {
        if (*value) {
            select.bind(++index, key_of(**value));
        }
    }
    std::map<std::int64_t, std::string> ids;
    while (select.executeStep()) {
        ids[plant::plant_order(store, select.getColumn(1).getInt64())] = select.getColumn(0).getString();
    }
    const auto membership = plant::membership_of(store);
    std::vector<lots::Lot> found;
    for (const auto& [order, id] : ids) {
        found.push_back(located(store, membership, outline_matching(store, id, query)));
    }
    return found;
}

std::vector<std::string> lots_with_all_frames(const Store& store) {
    return texts(store.connection(),
                 "SELECT lot FROM lots WHERE EXISTS (SELECT 1 FROM files WHERE frame_lot = lots.lot) "
                 "AND NOT EXISTS (SELECT 1 FROM dropped_frames WHERE dropped_frames.lot = lots.lot)");
}

bool is_file_kept(const Store& store, const std::string& name) {
    return !texts(store.connection(),
                  "SELECT 1 FROM files WHERE name = ? AND (frame_entry = '' OR "
                  "NOT EXISTS (SELECT 1 FROM dropped_frames WHERE entry = frame_entry)) LIMIT 1",
                  name)
                .empty();
}

}  // namespace lcdqc::db
