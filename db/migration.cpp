#include "db/migration.hpp"

#include <fmt/format.h>
#include <sqlite3.h>
#include <unistd.h>

#include "db/schema.hpp"
#include "db/sql.hpp"
#include "db/trouble.hpp"

namespace lcdqc::db {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t hash_digits_in_name = 8;
constexpr int reader_patience_ms = 60'000;

int format_of(const Store& store) {
    return store.connection().execAndGet("PRAGMA user_version").getInt();
}

/// Under the write lock, so the copy is the store just as the migration finds it, and nobody else is making one.
void keep_copy(const Store& store, const fs::path& file, int format) {
    const auto heads = texts(store.connection(), "SELECT hash FROM chains WHERE own");
    const auto copy = fmt::format("{}.format-{}-{}", file.string(), format,
                                  heads.empty() ? "" : heads.front().substr(0, hash_digits_in_name));
    const auto draft = file.string() + ".migrating";
    fs::remove(draft);
    fs::remove(draft + "-journal");
    try {
        // VACUUM cannot run inside the transaction that holds the lock.
        Connection(file, SQLite::OPEN_READONLY, reader_patience_ms).run("VACUUM INTO ?", draft);
        flush(draft);
        fs::rename(draft, copy);
    } catch (const std::exception& error) {
        std::error_code ignored;
        fs::remove(draft, ignored);
        throw std::runtime_error(fmt::format("cannot copy {} before upgrading its format, so it is left as it was: {}",
                                             file.string(), explain(error)));
    }
    // No migration touches the evidence, so the copy shares it where the file system has links.
    std::error_code ignored;
    fs::create_directory_symlink(file.filename().string() + ".evidence", copy + ".evidence", ignored);
    flush(file.parent_path());
}

}  // namespace

void migrate(Store& store) {
    const auto file = fs::canonical(store.path());
    if (sqlite3_db_readonly(store.connection().getHandle(), "main") == 1 ||
        access(file.parent_path().c_str(), W_OK) != 0) {
        throw std::invalid_argument(fmt::format(
            "{} has format {} and is read-only, so it cannot be upgraded to format {}; copy it and its .evidence "
            "folder to a place that can be written",
            store.path().string(), format_of(store), format_version));
    }
    Transaction transaction(store);
    if (const int format = format_of(store); format < format_version) {
        keep_copy(store, file, format);
        store.connection().exec(upgrade_sql(format));
        transaction.commit();
    }
}

}  // namespace lcdqc::db
