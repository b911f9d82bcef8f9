#pragma once

#include "inspection/lots/lot.hpp"
#include "reports/document.hpp"

/// Lots for a person at a terminal. Each ends in a line end.
namespace lcdqc {

/// The lot with its plan, counts and stock.
std::string lot_text(const lots::Lot& lot);

/// Its state, and why.
std::string lot_line(const lots::Lot& lot);

/// One row for each. A closed lot's outline is enough.
std::string lots_text(const std::vector<lots::Lot>& lots);

/// In columns that line up, with Chinese text too.
std::string table_text(const reports::Table& table);

}  // namespace lcdqc
