#pragma once

#include <chrono>

#include "db/plant/server.hpp"

/// Evidence follows its events, so that a slow line never holds back a lot's decision.
namespace lcdqc::db::plant {

using Deadline = std::chrono::steady_clock::time_point;

/// Each returns how many files it moved, and stops at the first good place past the deadline.
std::int64_t send_pictures(Store& store, Server& server, Deadline deadline);
std::int64_t fetch_pictures(Store& store, Server& server, Deadline deadline);

/// Asks for what reports show of the events after this position, which is the pictures of tests with findings; and for
/// all that the server keeps of this station's own.
void want_pictures_after(Store& store, std::int64_t position);

/// Asks for all that the server keeps of one lot.
void want_pictures_of(Store& store, const std::string& lot_id);

}  // namespace lcdqc::db::plant
