#include "db/plant/membership.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "db/digest.hpp"
#include "db/sql.hpp"

namespace lcdqc::db::plant {
namespace {

/// An event's order is its receipt's number and then its place in that batch, which is never this long.
constexpr std::int64_t places_per_receipt = std::int64_t{1} << 24;
constexpr std::int64_t after_all_receipts = std::int64_t{1} << 62;

std::string machine_id() {
    std::string id;
    std::ifstream("/etc/machine-id") >> id;
    return id;
}

}  // namespace

Membership membership_of(const Store& store) {
    Membership found;
    for_each_row(store.connection(), "SELECT id, name, chain, place, visits, synced_at, error, refusal FROM plant",
                 [&](const SQLite::Statement& row) {
                     const auto text = [&](int column) { return row.getColumn(column).getString(); };
                     found = {text(0), text(1), text(2), text(3), row.getColumn(4).getInt64(),
                              text(5), text(6), text(7)};
                 });
    return found;
}

void save(Store& store, const Membership& membership) {
    const auto& [plant, name, chain, place, visits, synced_at, error, refusal] = membership;
    store.connection().run("REPLACE INTO plant VALUES (1, ?, ?, ?, ?, ?, ?, ?, ?)", plant, name, chain, place, visits,
                           synced_at, error, refusal);
}

std::string place_of(const Store& store) {
    return digest_of("lcdqc\n" + machine_id() + "\n" + std::filesystem::weakly_canonical(store.path()).string());
}

std::string doubt_about(const Store& store) {
    const auto membership = membership_of(store);
    if (!membership.refusal.empty() || !membership.joined()) {
        return membership.refusal;
    }
    if (membership.place != place_of(store)) {
        return fmt::format(
            "this store is a copy of {}'s, or was moved; if it is the only one, run `lcdqc plant rebuild`",
            membership.name);
    }
    return "";
}

std::vector<OwnChain> own_chains(const Store& store) {
    std::vector<OwnChain> chains;
    for_each_row(
        store.connection(),
        "SELECT station, sequence, hash, sent, pictures_sent FROM chains LEFT JOIN plant_chains USING (station) "
        "WHERE name IS NULL OR name = (SELECT name FROM plant) "
        "ORDER BY own, (SELECT position FROM events WHERE station = chains.station AND sequence = 1)",
        [&](const SQLite::Statement& row) {
            chains.push_back({row.getColumn(0).getString(),
                              {row.getColumn(1).getInt64(), row.getColumn(2).getString()},
                              row.getColumn(3).getInt64(),
                              row.getColumn(4).getInt64()});
        });
    return chains;
}

std::vector<std::string> pictures_of(const Store& store, const std::string& chain, std::int64_t after,
                                     std::int64_t last) {
    // From the files' side, since many events have none, and reading each body once, since a test has many frames.
    return texts(store.connection(), R"sql(
        WITH naming AS MATERIALIZED (
            SELECT event, body ->> '$.judgement.verdict' = 'pass' AS passed
            FROM (SELECT DISTINCT event FROM files
                  WHERE event BETWEEN (SELECT position FROM events WHERE station = ?1 AND sequence = ?2 + 1)
                                  AND (SELECT position FROM events WHERE station = ?1 AND sequence = ?3))
            CROSS JOIN events ON position = event WHERE +station = ?1)
        SELECT DISTINCT name FROM naming CROSS JOIN files USING (event) WHERE frame_entry = '' OR NOT passed)sql",
                 chain, after, last);
}

Backlog backlog_of(const Store& store) {
    const Snapshot snapshot(store);
    Backlog backlog;
    for (const auto& chain : own_chains(store)) {
        backlog.events += std::max<std::int64_t>(0, chain.head.sequence - chain.sent);
        backlog.pictures += std::ssize(pictures_of(store, chain.station, chain.pictures_sent, chain.head.sequence));
    }
    return backlog;
}

std::vector<std::string> other_stations(const Store& store) {
    return texts(store.connection(), "SELECT name FROM plant_chains EXCEPT SELECT name FROM plant ORDER BY name");
}

std::string name_of_chain(const Store& store, const Membership& membership, const std::string& chain) {
    const auto names = texts(store.connection(), "SELECT name FROM plant_chains WHERE station = ?", chain);
    return names.empty() ? membership.name : names.front();
}

std::int64_t plant_order(const Store& store, std::int64_t position) {
    auto& row = store.connection().prepared(
        "SELECT number, last - sequence FROM events JOIN plant_receipts USING (station) "
        "WHERE position = ? AND last >= sequence ORDER BY last LIMIT 1");
    row.bind(1, position);
    const auto order = row.executeStep()
                           ? row.getColumn(0).getInt64() * places_per_receipt - row.getColumn(1).getInt64()
                           : after_all_receipts + position;
    row.reset();
    return order;
}

bool was_pulled(const Store& store, const Event& event) {
    auto& row = store.connection().prepared("SELECT 1 FROM plant_chains WHERE station = ? AND pulled_from <= ?");
    row.bind(1, event.station);
    row.bind(2, event.sequence);
    const bool pulled = row.executeStep();
    row.reset();
    return pulled;
}

bool is_withheld(const Event& event) {
    return event.type == withheld_type && event.subject == withheld_type && event.body == "{}" && event.at.empty() &&
           event.actor.empty();
}

bool would_lose_shipment(const Store& store, const Store& backup) {
    for (const auto& chain : membership_of(store).joined() ? own_chains(store) : std::vector<OwnChain>{}) {
        const auto unsent = [&](const Store& in) {
            return texts(
                in.connection(),
                "SELECT hash FROM events WHERE station = ? AND sequence > ? AND type = 'lot.shipped' ORDER BY hash",
                chain.station, chain.sent);
        };
        if (!std::ranges::includes(unsent(backup), unsent(store))) {
            return true;
        }
    }
    return false;
}

void inherit_membership(Store& store, const Store& backup) {
    auto& connection = store.connection();
    auto membership = membership_of(backup);
    if (!membership.joined()) {
        membership = membership_of(store);
    }
    connection.exec("DELETE FROM plant_chains; DELETE FROM plant_receipts; DELETE FROM plant_wanted");
    for (const std::string table : {"plant_chains", "plant_receipts", "plant_wanted"}) {
        for_each_row(backup.connection(), "SELECT * FROM " + table, [&](const SQLite::Statement& row) {
            auto& insertion = connection.prepared(fmt::format("INSERT INTO {} VALUES ({})", table,
                                                              fmt::join(std::vector(row.getColumnCount(), '?'), ",")));
            for (int column = 0; column < row.getColumnCount(); ++column) {
                const auto cell = row.getColumn(column);
                cell.isNull() ? insertion.bind(column + 1) : insertion.bind(column + 1, cell.getString());
            }
            insertion.exec();
        });
    }
    if (membership.joined()) {
        membership.place = place_of(store);
        save(store, membership);
    }
}

}  // namespace lcdqc::db::plant
