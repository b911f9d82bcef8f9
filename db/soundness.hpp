#pragma once

#include "db/store.hpp"

// For the sources of db/. SQLite notices a broken page, but not a changed byte in a record or an index, and a lot must
// not be decided or shipped on one. All of these throw Damaged.
namespace lcdqc::db {

[[noreturn]] void throw_damaged(const Store& store, std::string_view what);

/// Holds an event that was just read against its hash. A damaged index can also lead to a sound event that was not
/// `asked_for`.
void require_sound(const Store& store, const Event& event, bool asked_for);

/// Two indexes lead to a lot's closings, rulings and shipments. The lot was read by one; this asks the other.
void require_whole_outline(const Store& store, const lots::Lot& lot);

/// Looks for a lot's events without any index, through all that was logged since it opened.
void require_whole_lot(const Store& store, const std::string& lot_id);

}  // namespace lcdqc::db
