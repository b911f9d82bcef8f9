#include "db/plant/pull.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "db/lot_log.hpp"
#include "db/plant/pictures.hpp"
#include "db/sql.hpp"
#include "inspection/lots/fact_json.hpp"

namespace lcdqc::db::plant {
namespace {

/// Few enough that an operator's unit does not wait long for the store.
constexpr int page_events = 1000;

using Lengths = std::map<std::string, std::int64_t>;

Lengths lengths_in(const Store& store) {
    Lengths lengths;
    for_each_row(store.connection(), "SELECT station, sequence FROM chains", [&](const SQLite::Statement& row) {
        lengths[row.getColumn(0).getString()] = row.getColumn(1).getInt64();
    });
    return lengths;
}

Receipt last_receipt(const Store& store) {
    Receipt last;
    for_each_row(store.connection(), "SELECT * FROM plant_receipts ORDER BY number DESC LIMIT 1", [&](const auto& row) {
        last = {row.getColumn(0).getInt64(), row.getColumn(1).getString(), row.getColumn(2).getInt64(),
                row.getColumn(3).getString()};
    });
    return last;
}

std::vector<Receipt> next_receipts(Store& store, Server& server) {
    const auto last = last_receipt(store);
    auto receipts = server.receipts_from(last.number, page_events);
    if (last.number == 0) {
        return receipts;
    }
    if (receipts.empty() || receipts.front() != last) {
        // The server was put back from a backup. The events here stand, and their order is learnt anew.
        store.connection().exec("DELETE FROM plant_receipts");
        return server.receipts_from(0, page_events);
    }
    receipts.erase(receipts.begin());
    return receipts;
}

std::vector<Event> next_page(const Store& store, Server& server, const std::vector<Receipt>& receipts) {
    auto lengths = lengths_in(store);
    std::vector<Run> runs;
    std::int64_t room = page_events;
    for (const auto& receipt : receipts) {
        auto& length = lengths[receipt.station];
        if (const auto count = std::min(receipt.last - length, room); count > 0) {
            runs.push_back({receipt.station, length + 1, length + count});
            length += count;
            room -= count;
        }
    }
    auto events = runs.empty() ? std::vector<Event>{} : server.events(runs);
    if (std::ssize(events) != page_events - room) {
        throw std::runtime_error("the plant's server has lost events that it gave a receipt for");
    }
    // An opening comes with its papers, which follow it.
    if (room == 0 && events.back().type == "lot.opened") {
        events.pop_back();
    }
    return events;
}

void adopt(Store& store, const Event& event, const std::string& own_name) {
    try {
        store.adopt(event);
    } catch (const SQLite::Exception&) {
        throw;
    } catch (const std::exception& error) {
        throw std::runtime_error(fmt::format("the plant's event {} cannot be taken; is it from a newer release? {}",
                                             event.id(), error.what()));
    }
    if (event.type == "lot.handed-over" &&
        std::get<lots::HandOver>(lots::fact_from_text(event.type, event.body).value()).to == own_name) {
        want_pictures_of(store, event.subject);
    }
}

void take(Store& store, const std::vector<Event>& events, const std::vector<Receipt>& receipts,
          const std::string& own_name) {
    auto& connection = store.connection();
    const auto before = store.event_count();
    Lengths firsts;
    for (const auto& event : events) {
        firsts.try_emplace(event.station, event.sequence);
        adopt(store, event, own_name);
    }
    for (const auto& [chain, first] : firsts) {
        connection.run("UPDATE plant_chains SET pulled_from = ? WHERE station = ? AND pulled_from IS NULL", first,
                       chain);
    }
    want_pictures_after(store, before);
    auto lengths = lengths_in(store);
    for (const auto& [number, station, last, received_at] : receipts) {
        if (lengths[station] < last) {
            break;
        }
        connection.run("INSERT INTO plant_receipts VALUES (?, ?, ?, ?)", number, station, last, received_at);
    }
}

/// The frames of a lot that was handed on stay where they were taken, until its holder drops them.
void remove_dropped_frames(Store& store, const std::string& lot_id) {
    auto names = texts(store.connection(), "SELECT name FROM files WHERE frame_lot = ?", lot_id);
    std::erase_if(names, [&](const std::string& name) { return !exists(store.evidence().path_of(name)); });
    const Transaction alone(store);
    for (const auto& name : names) {
        if (std::error_code ignored; !is_file_kept(store, name)) {
            std::filesystem::remove(store.evidence().path_of(name), ignored);
        }
    }
}

}  // namespace

void note_chains(Store& store, const std::vector<Witnessed>& chains) {
    for (const auto& chain : chains) {
        store.connection().run(
            "INSERT INTO plant_chains VALUES (?1, ?2, ?3, ?4, NULL) "
            "ON CONFLICT DO UPDATE SET name = ?2, sent = ?3, pictures_sent = ?4",
            chain.station, chain.name, chain.head.sequence, chain.pictures_sent);
    }
}

std::int64_t pull(Store& store, Server& server) {
    const auto own = store.station();
    std::int64_t pulled = 0;
    for (auto receipts = next_receipts(store, server); !receipts.empty(); receipts = next_receipts(store, server)) {
        const auto events = next_page(store, server, receipts);
        // Asked after the events, so that it names the station of each.
        const auto chains = server.chains();
        Transaction transaction(store);
        if (store.station() != own) {
            throw std::runtime_error("the store was restored during the sync");
        }
        note_chains(store, chains);
        take(store, events, receipts, server.identity().name);
        transaction.commit();
        pulled += std::ssize(events);
        for (const auto& event : events) {
            if (event.type == "frames.dropped") {
                remove_dropped_frames(store, event.subject);
            }
        }
    }
    return pulled;
}

}  // namespace lcdqc::db::plant
