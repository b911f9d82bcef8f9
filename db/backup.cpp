#include "db/backup.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "db/digest.hpp"
#include "db/plant/membership.hpp"
#include "db/schema.hpp"
#include "db/sql.hpp"

namespace lcdqc::db {
namespace {

namespace fs = std::filesystem;

/// A file that `from` lacks is left for an audit to name, since one lost picture must not stop a backup.
void copy_evidence(const Store& named_by, const EvidenceFolder& from, const EvidenceFolder& to) {
    for_each_row(named_by.connection(), "SELECT DISTINCT name FROM files",
                 [&](const SQLite::Statement& row) { std::ignore = to.copy(from, row.getColumn(0).getString()); });
}

void refuse_to_lose_records(const Store& store, const fs::path& to) {
    if (!Store::exists(to)) {
        return;
    }
    if (fs::equivalent(store.path(), to)) {
        throw std::invalid_argument(fmt::format("{} is the store itself", to.string()));
    }
    if (events_missing_from(store, Store::open(to)) > 0) {
        throw std::invalid_argument(
            fmt::format("{} holds records that this store does not; back up to another name", to.string()));
    }
}

}  // namespace

std::int64_t events_missing_from(const Store& other, const Store& store) {
    std::int64_t missing = 0;
    for_each_row(store.connection(), "SELECT station, sequence FROM chains", [&](const SQLite::Statement& row) {
        const auto station = row.getColumn(0).getString();
        const auto hash_at = [&](const Store& of, std::int64_t sequence) {
            return texts(of.connection(), "SELECT hash FROM events WHERE station = ? AND sequence = ?", station,
                         sequence);
        };
        // Two chains that agree on one link agree on all before it.
        const std::int64_t length = row.getColumn(1).getInt64();
        std::int64_t shared = 0;
        for (std::int64_t beyond = length + 1; beyond - shared > 1;) {
            const auto middle = (shared + beyond) / 2;
            (hash_at(store, middle) == hash_at(other, middle) ? shared : beyond) = middle;
        }
        missing += length - shared;
    });
    return missing;
}

Audit back_up(const Store& store, const fs::path& to, const Progress& progress) {
    refuse_to_lose_records(store, to);
    const auto target = fs::weakly_canonical(fs::absolute(to));
    fs::create_directories(target.parent_path());
    const auto draft = fmt::format("{}.{}.part", target.string(), random_hex(4));
    const EvidenceFolder evidence(target.string() + ".evidence");
    try {
        store.connection().run("VACUUM INTO ?", draft);
        const auto checked = [&] {
            const auto copy = Store::open(draft);
            // The evidence goes first, so that no backup names a file that it lacks.
            copy_evidence(copy, store.evidence(), evidence);
            return audit_with(copy, evidence, "", progress);
        }();
        if (checked.problem_count > checked.file_problem_count && Store::exists(target)) {
            throw Damaged(fmt::format(
                "the store is damaged ({}), so the earlier backup {} is left as it is; keep it, and back up to "
                "another name",
                checked.problems.front(), to.string()));
        }
        flush(draft);
        fs::rename(draft, target);
        flush(target.parent_path());
        return checked;
    } catch (const std::exception&) {
        for (const auto* ending : {"", "-journal", "-wal", "-shm"}) {
            std::error_code ignored;
            fs::remove(draft + ending, ignored);
        }
        throw;
    }
}

void replace_log(Store& store, const Store& backup, const std::string& actor, const std::string& reason) {
    const Snapshot snapshot(backup);
    copy_evidence(backup, backup.evidence(), store.evidence());
    const auto replaced = texts(store.connection(), "SELECT hash FROM chains WHERE own");
    for (const auto& shape : projections()) {
        store.connection().exec("DELETE FROM " + shape.name);
    }
    store.connection().exec("DELETE FROM events; DELETE FROM chains");
    for_each_row(backup.connection(), select_events + "ORDER BY position",
                 [&](const SQLite::Statement& row) { store.adopt(event_at(row)); });
    const nlohmann::json body{{"simulated", backup.simulated()},
                              {"continues", backup.station()},
                              {"continues_hash", backup.head().hash},
                              {"replaced_hash", replaced.empty() ? "" : replaced.front()},
                              {"reason", reason}};
    store.begin_chain(actor, "store.restored", body.dump());
    plant::inherit_membership(store, backup);
}

}  // namespace lcdqc::db
