#include "db/sql.hpp"
#include "db/store.hpp"

namespace lcdqc::db {

Transaction::Transaction(Store& store) : connection_(&store.connection()) {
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
