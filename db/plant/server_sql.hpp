#pragma once

namespace lcdqc::db::plant {

inline constexpr int server_format = 1;

/// log.sql and views.sql, which make the server's schemas.
extern const char* const server_sql;

}  // namespace lcdqc::db::plant
