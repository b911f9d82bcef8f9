#include <sqlite3.h>

#include "db/sql.hpp"
#include "db/store.hpp"

namespace lcdqc::db {

Transaction::Transaction(Store& store) : connection_(&store.connection()) {
    // SQLite would begin one that only reads.
    if (sqlite3_db_readonly(connection_->getHandle(), "main") == 1) {
        throw SQLite::Exception("the store is read-only", SQLITE_READONLY);
    }
    connection_->exec("BEGIN IMMEDIATE");
}

Transaction::~Transaction() {
    if (connection_ != nullptr) {
        connection_->tryExec("ROLLBACK");
    }
}

void Transaction::commit() {
    connection_->exec("COMMIT");
    connection_ = nullptr;
}

Snapshot::Snapshot(const Store& store) : connection_(&store.connection()) {
    connection_->exec("SAVEPOINT snapshot");
}

Snapshot::~Snapshot() {
    connection_->tryExec("RELEASE snapshot");
}

}  // namespace lcdqc::db
