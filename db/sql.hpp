#pragma once

#include <SQLiteCpp/SQLiteCpp.h>

#include <map>
#include <vector>

#include "db/event.hpp"

// For the sources of db/ alone.
namespace lcdqc::db {

/// A database, and the statements that it runs again and again.
class Connection : public SQLite::Database {
public:
    using SQLite::Database::Database;

    /// Runs a statement that returns no rows.
    template <typename... Values>
    void run(const std::string& sql, const Values&... values) {
        auto& statement = prepared(sql);
        int index = 0;
        (statement.bind(++index, values), ...);
        statement.exec();
    }

    SQLite::Statement& prepared(const std::string& sql) {
        auto& statement = statements_.try_emplace(sql, *this, sql).first->second;
        statement.tryReset();
        return statement;
    }

private:
    std::map<std::string, SQLite::Statement> statements_;
};

/// Calls `each` with the statement at every row.
template <typename Each, typename... Values>
void for_each_row(const Connection& connection, const std::string& sql, Each each, const Values&... values) {
    SQLite::Statement query(connection, sql);
    [[maybe_unused]] int index = 0;
    (query.bind(++index, values), ...);
    while (query.executeStep()) {
        each(query);
    }
}

template <typename... Values>
std::vector<std::string> texts(const Connection& connection, const std::string& sql, const Values&... values) {
    std::vector<std::string> found;
    for_each_row(
        connection, sql, [&](const SQLite::Statement& row) { found.push_back(row.getColumn(0).getString()); },
        values...);
    return found;
}

inline const std::string select_events =
    "SELECT position, station, sequence, at, actor, type, subject, body, hash FROM events ";

inline Event event_at(const SQLite::Statement& row) {
    const auto text = [&](int column) { return row.getColumn(column).getString(); };
    return {row.getColumn(0).getInt64(),
            text(1),
            row.getColumn(2).getInt64(),
            text(3),
            text(4),
            text(5),
            text(6),
            text(7),
            text(8)};
}

}  // namespace lcdqc::db
