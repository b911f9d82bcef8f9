#pragma once

#include "inspection/lots/lot.hpp"
#include "reports/document.hpp"

namespace lcdqc::reports {

/// One line that says what an entry of the lot records, and whether it has been voided.
std::string entry_text(const Say& say, const lots::Lot& lot, const lots::Entry& entry);

}  // namespace lcdqc::reports
