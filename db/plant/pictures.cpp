#include "db/plant/pictures.hpp"

#include <algorithm>

#include "db/digest.hpp"
#include "db/sql.hpp"

namespace lcdqc::db::plant {
namespace {

constexpr std::int64_t events_at_once = 100;
constexpr int names_at_once = 100;

const std::string want = "INSERT OR IGNORE INTO plant_wanted SELECT name FROM files JOIN events ON position = event ";
const std::string is_kept = "(frame_entry = '' OR body ->> '$.judgement.verdict' != 'pass')";

bool is_past(Deadline deadline) {
    return std::chrono::steady_clock::now() > deadline;
}

std::int64_t send_those_missing(const Store& store, Server& server, const std::vector<std::string>& names) {
    const auto there = server.pictures_among(names);
    std::int64_t sent = 0;
    for (const auto& name : names) {
        // A file that is lost is the audit's to name, and must not hold back the rest.
        if (const auto bytes = std::ranges::count(there, name) == 0 ? store.evidence().get(name) : std::nullopt) {
            server.send_picture(name, *bytes);
            ++sent;
        }
    }
    return sent;
}

}  // namespace

std::int64_t send_pictures(Store& store, Server& server, Deadline deadline) {
    std::int64_t sent = 0;
    for (const auto& chain : own_chains(store)) {
        const auto end = std::min(chain.sent, chain.head.sequence);
        for (auto after = chain.pictures_sent; after < end && !is_past(deadline); after += events_at_once) {
            const auto last = std::min(after + events_at_once, end);
            const auto names = pictures_of(store, chain.station, after, last);
            sent += names.empty() ? 0 : send_those_missing(store, server, names);
            if (!names.empty() || last == end) {
                server.note_pictures_sent(chain.station, last);
                store.connection().run("UPDATE plant_chains SET pictures_sent = ? WHERE station = ?", last,
                                       chain.station);
            }
        }
    }
    return sent;
}

std::int64_t fetch_pictures(Store& store, Server& server, Deadline deadline) {
    std::int64_t fetched = 0;
    for (std::string after; !is_past(deadline);) {
        const auto wanted =
            texts(store.connection(), "SELECT name FROM plant_wanted WHERE name > ? ORDER BY name LIMIT ?", after,
                  names_at_once);
        if (wanted.empty()) {
            break;
        }
        // Those that their station has yet to send stay wanted.
        const auto there = server.pictures_among(wanted);
        for (const auto& name : there) {
            if (!store.evidence().get(name)) {
                if (store.evidence().put(server.picture(name), name.substr(digest_digits)) != name) {
                    throw std::runtime_error("the plant's copy of the file " + name + " is damaged");
                }
                ++fetched;
            }
        }
        Transaction transaction(store);
        for (const auto& name : there) {
            store.connection().run("DELETE FROM plant_wanted WHERE name = ?", name);
        }
        transaction.commit();
        after = wanted.back();
    }
    return fetched;
}

void want_pictures_after(Store& store, std::int64_t position) {
    store.connection().run(
        want + "WHERE event > ? AND iif(station IN (SELECT station FROM plant_chains JOIN plant USING (name)), " +
            is_kept + ", frame_entry = '' AND json_array_length(body, '$.judgement.findings') > 0)",
        position);
}

void want_pictures_of(Store& store, const std::string& lot_id) {
    store.connection().run(want + "WHERE subject = ? AND " + is_kept, lot_id);
}

}  // namespace lcdqc::db::plant
