#include "db/log_time.hpp"

#include "db/sql.hpp"

namespace lcdqc::db {

lots::Time latest_time(const Store& store, std::int64_t position) {
    constexpr int records_looked_at = 1000;
    // Making, restoring or migrating a store is no work on the floor, and may be done under any clock.
    const auto latest = texts(store.connection(),
                              "SELECT max(at) FROM (SELECT station, at, type FROM events WHERE position <= ? "
                              "ORDER BY position DESC LIMIT ?) WHERE station = ? AND type NOT GLOB 'store.*'",
                              position, records_looked_at, store.station());
    return latest.front().empty() ? lots::Time{} : lots::from_utc_text(latest.front());
}

}  // namespace lcdqc::db
