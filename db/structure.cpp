#include "db/structure.hpp"

#include <fmt/format.h>

#include "db/schema.hpp"
#include "db/sql.hpp"
#include "db/trouble.hpp"

namespace lcdqc::db {

std::vector<std::string> structure_faults(const Store& store) {
    Connection sound(":memory:", SQLite::OPEN_READWRITE);
    sound.exec(schema_sql());
    std::vector<std::string> faults;
    try {
        // SQLite's own check passes a definition with a flipped bit, as long as it still parses.
        for_each_row(sound, "SELECT type, name, sql FROM sqlite_schema WHERE sql NOT NULL", [&](const auto& row) {
            const auto name = row.getColumn(1).getString();
            const auto found = texts(store.connection(), "SELECT sql FROM sqlite_schema WHERE name = ?", name);
            if (found != std::vector{row.getColumn(2).getString()}) {
                faults.push_back(fmt::format("the {} {} was {}", row.getColumn(0).getString(), name,
                                             found.empty() ? "removed" : "redefined"));
            }
        });
        for (const auto& line : texts(store.connection(), "PRAGMA integrity_check(10)")) {
            if (line != "ok") {
                faults.push_back(line);
            }
        }
    } catch (const SQLite::Exception& error) {
        if (!is_damage(error)) {
            throw;
        }
        faults.emplace_back(error.what());
    }
    return faults;
}

}  // namespace lcdqc::db
