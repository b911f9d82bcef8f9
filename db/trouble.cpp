#include "db/trouble.hpp"

#include <SQLiteCpp/Exception.h>
#include <fmt/format.h>
#include <sqlite3.h>

namespace lcdqc::db {
namespace {

int code_of(const std::exception& error) {
    constexpr int primary_bits = 0xFF;
    const auto* sqlite = dynamic_cast<const SQLite::Exception*>(&error);
    return sqlite == nullptr ? SQLITE_OK : sqlite->getErrorCode() & primary_bits;
}

}  // namespace

bool is_damage(const std::exception& error) {
    // Our statements and constraints hold on a sound store, so a missing table or a broken key is damage too.
    const int code = code_of(error);
    return code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR || code == SQLITE_CONSTRAINT ||
           code == SQLITE_MISMATCH || code == SQLITE_TOOBIG;
}

std::string explain(const std::exception& error) {
    if (is_damage(error)) {
        return fmt::format("the store is damaged ({}); run `lcdqc audit verify`, and restore a backup", error.what());
    }
    switch (code_of(error)) {
        case SQLITE_FULL: return "the disk is full; make room on it, and try again";
        case SQLITE_IOERR: return "the disk is full or failing, so the store cannot be used; check it, and try again";
        case SQLITE_READONLY: return "the store or its folder is read-only, so nothing can be recorded";
        case SQLITE_CANTOPEN: return "the store's file cannot be opened; check its folder, and the permissions of both";
        case SQLITE_BUSY: return "another program has been holding the store for minutes; close it, and try again";
        default: return error.what();
    }
}

}  // namespace lcdqc::db
