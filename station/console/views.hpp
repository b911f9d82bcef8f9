#pragma once

#include <nlohmann/json_fwd.hpp>

#include "inspection/lots/units.hpp"
#include "reports/document.hpp"

/// The command line's JSON, with its sentences in the reader's language and what else a screen needs.
namespace lcdqc::console {

/// An outline is enough for a closed lot.
nlohmann::json lot_row(const reports::Say& say, const lots::Lot& lot);

/// With its stock, shipments, checklist, latest units and last test.
nlohmann::json lot_view(const reports::Say& say, const lots::Lot& lot);

nlohmann::json unit_row(const reports::Say& say, const Standard& standard, const lots::Unit& unit);
nlohmann::json unit_view(const reports::Say& say, const lots::Lot& lot, const lots::Unit& unit);

nlohmann::json switching_view(const reports::Say& say, const sampling::Switching& switching);

/// Each entry without its details.
nlohmann::json entry_row(const reports::Say& say, const lots::Lot& lot, const lots::Entry& entry);

}  // namespace lcdqc::console
