#include "db/audit.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

#include <algorithm>
#include <deque>

#include "db/lot_log.hpp"
#include "db/plant/membership.hpp"
#include "db/schema.hpp"
#include "db/sql.hpp"
#include "db/structure.hpp"
#include "db/trouble.hpp"

namespace lcdqc::db {
namespace {

constexpr std::size_t max_problems_listed = 50;

/// Walks one table in the order of the log.
class TableCursor {
public:
    using Key = std::pair<std::int64_t, std::int64_t>;

    TableCursor(const Connection& connection, const TableShape& shape)
        : rows_(connection, fmt::format("SELECT event, ordinal, {} FROM {} ORDER BY event, ordinal",
                                        fmt::join(shape.columns, ", "), shape.name)) {
        next();
    }

    void next() { rows_.executeStep(); }
    [[nodiscard]] bool at_end() const { return !rows_.hasRow(); }
    [[nodiscard]] Key key() const { return {rows_.getColumn(0).getInt64(), rows_.getColumn(1).getInt64()}; }

    [[nodiscard]] bool holds(const std::vector<std::string>& values) const {
        int column = 2;
        return std::ranges::all_of(values, [&](const std::string& value) {
            const auto cell = rows_.getColumn(column++);
            return cell.isText() && cell.getString() == value;
        });
    }

private:
    SQLite::Statement rows_;
};

class Auditor {
public:
    Auditor(const Store& store, const EvidenceFolder& evidence, Audit& audit)
        : store_(store), evidence_(evidence), audit_(audit) {}

    void note(std::string problem) {
        ++audit_.problem_count;
        if (audit_.problems.size() < max_problems_listed) {
            audit_.problems.push_back(std::move(problem));
        }
    }

    void check_log(const std::string& printed_hash, const Progress& progress) {
        auto& connection = store_.connection();
        for (const auto& shape : projections()) {
            cursors_.emplace_back(connection, shape);
        }
        const auto total = store_.event_count();
        bool printed_found = printed_hash.empty();
        for_each_row(connection, select_events + "ORDER BY position", [&](const SQLite::Statement& row) {
            const auto event = event_at(row);
            check_link(event);
            check_rows(event);
            printed_found = printed_found || event.hash.starts_with(printed_hash);
            ++audit_.events;
            if (progress) {
                progress(event.position, total);
            }
        });
        for (std::size_t table = 0; table < cursors_.size(); ++table) {
            skip_strays(table, {std::numeric_limits<std::int64_t>::max(), std::numeric_limits<std::int64_t>::max()});
        }
        if (!printed_found) {
            note(fmt::format("no event has the hash {}: the log was cut short or rewritten, or is another store's",
                             printed_hash));
        }
    }

    void check_heads() {
        int own = 0;
        for_each_row(store_.connection(), "SELECT station, sequence, hash, own FROM chains", [&](const auto& row) {
            const auto station = row.getColumn(0).getString();
            const Head noted{row.getColumn(1).getInt64(), row.getColumn(2).getString()};
            if (!heads_.contains(station) || noted != heads_[station]) {
                note(fmt::format("the log does not end with event {}-{}, as it should", station, noted.sequence));
            }
            heads_.erase(station);
            if (row.getColumn(3).getInt64() != 0) {
                own += row.getColumn(3).getInt64() == 1 ? 1 : 2;
                audit_.head = noted.hash;
            }
        });
        if (own != 1 || !heads_.empty()) {
            note("the table chains does not match the log");
        }
        if (!store_.events_about("plant").empty() && !plant::membership_of(store_).joined()) {
            note("the log says that the store is in a plant, and the table plant does not");
        }
    }

    /// Queries go through the indexes, so these must agree with the tables too.
    void check_file() {
        for (const auto& fault : structure_faults(store_)) {
            note("the database file is damaged: " + fault);
        }
    }

private:
    [[nodiscard]] bool is_kept_from_us(const Event& event) const {
        return plant::is_withheld(event) && plant::was_pulled(store_, event) && event.station != store_.station();
    }

    void check_link(const Event& event) {
        auto& head = heads_[event.station];
        if (event.sequence != head.sequence + 1) {
            note(
                fmt::format("event {} follows number {}: events were removed or reordered", event.id(), head.sequence));
        } else if (event.hash != hash_of(event, head.hash) && !is_kept_from_us(event)) {
            note(fmt::format("event {} ({}) does not match its hash", event.id(), event.type));
        } else if (event.position != position_ + 1) {
            note(fmt::format("event {} was moved, or one before it was removed", event.id()));
        }
        head = {event.sequence, event.hash};
        position_ = event.position;
    }

    void check_rows(const Event& event) {
        try {
            TableCursor::Key key{event.position, 0};
            for (const auto& row : rows_of(event)) {
                check_row(event, key, row);
                ++key.second;
            }
        } catch (const SQLite::Exception&) {
            throw;
        } catch (const std::exception&) {
            note(fmt::format("event {} ({}) cannot be read", event.id(), event.type));
        }
    }

    void check_row(const Event& event, TableCursor::Key key, const Row& row) {
        const auto table = static_cast<std::size_t>(row.table);
        auto& cursor = cursors_[table];
        skip_strays(table, key);
        const bool present = !cursor.at_end() && cursor.key() == key;
        if (!present || !cursor.holds(row.values)) {
            note(fmt::format("the row of event {} in the table {} was {}", event.id(), projections()[table].name,
                             present ? "changed" : "removed"));
        }
        if (present) {
            cursor.next();
        }
        if (row.table == Projection::files) {
            check_evidence(event, row.values.front());
        }
    }

    void check_evidence(const Event& event, const std::string& name) {
        if (evidence_.get(name)) {
            ++audit_.files;
        } else if (std::filesystem::exists(evidence_.path_of(name))) {
            ++audit_.file_problem_count;
            note(fmt::format("the file {} of event {} was changed", name, event.id()));
        } else if (!plant::was_pulled(store_, event) && is_file_kept(store_, name) && is_still_kept(name)) {
            ++audit_.file_problem_count;
            note(fmt::format("the file {} of event {} is missing", name, event.id()));
        }
    }

    /// A frame may have been dropped since the audit began.
    [[nodiscard]] bool is_still_kept(const std::string& name) const {
        return store_.path().empty() || is_file_kept(Store::open(store_.path()), name);
    }

    void skip_strays(std::size_t table, TableCursor::Key before) {
        for (auto& cursor = cursors_[table]; !cursor.at_end() && cursor.key() < before; cursor.next()) {
            note(fmt::format("the table {} has a row that no event gives, at position {}", projections()[table].name,
                             cursor.key().first));
        }
    }

    const Store& store_;
    const EvidenceFolder& evidence_;
    Audit& audit_;
    std::deque<TableCursor> cursors_;
    std::map<std::string, Head> heads_;
    std::int64_t position_ = 0;
};

}  // namespace

Audit audit(const Store& store, const std::string& printed_hash, const Progress& progress) {
    return audit_with(store, store.evidence(), printed_hash, progress);
}

Audit audit_with(const Store& store, const EvidenceFolder& evidence, const std::string& printed_hash,
                 const Progress& progress) {
    const Snapshot snapshot(store);
    Audit result;
    Auditor auditor(store, evidence, result);
    try {
        auditor.check_log(printed_hash, progress);
        auditor.check_heads();
        auditor.check_file();
        result.simulated = result.intact() && store.simulated();
    } catch (const std::runtime_error& error) {
        // A disk that is full or failing says nothing of the records.
        if (dynamic_cast<const SQLite::Exception*>(&error) != nullptr && !is_damage(error)) {
            throw;
        }
        auditor.note(fmt::format("the store cannot be read to its end: {}", error.what()));
    }
    return result;
}

Audit audit(const std::filesystem::path& file, const std::string& printed_hash, const Progress& progress) {
    try {
        std::error_code missing;
        const auto written = std::filesystem::last_write_time(file, missing);
        const auto store = Store::open(file);
        auto result = audit(store, printed_hash, progress);
        // Someone who may only read cannot always hold a snapshot.
        if (!result.intact() && sqlite3_db_readonly(store.connection().getHandle(), "main") == 1 &&
            written != std::filesystem::last_write_time(file)) {
            throw std::runtime_error("the store was written to during the audit; run it again, or on a backup");
        }
        return result;
    } catch (const std::runtime_error& error) {
        if (dynamic_cast<const Damaged*>(&error) == nullptr && !is_damage(error)) {
            throw;
        }
        return {.problem_count = 1, .problems = {explain(error)}};
    }
}

}  // namespace lcdqc::db
