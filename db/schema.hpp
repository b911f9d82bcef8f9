#pragma once

#include <string>
#include <vector>

#include "db/event.hpp"

namespace lcdqc::db {

inline constexpr int application_id = 0x4C435143;  // "LCQC"
inline constexpr int format_version = 2;

/// The tables that queries read. Like the log they are only added to, and each row is a pure function of one event,
/// so an audit checks them in one pass, and any store that takes the events gets the same rows.
enum class Projection { lots, serials, shipments, files, dropped_frames };

/// Each also has the key (event, ordinal). All other columns are text.
struct TableShape {
    std::string name;
    std::vector<std::string> columns;
    std::vector<std::string> indexed;
};

/// In the order of `Projection`.
const std::vector<TableShape>& projections();

struct Row {
    Projection table;
    std::vector<std::string> values;
};

/// The rows that an event adds. Its place in this list is a row's ordinal.
std::vector<Row> rows_of(const Event& event);

/// The statements that make an empty store.
std::string schema_sql();

/// The statements that bring a store from an older format to `format_version`.
std::string upgrade_sql(int format);

}  // namespace lcdqc::db
