#pragma once

#include "reports/sheets/sheet.hpp"
#include "station/workflows/settings.hpp"

namespace lcdqc::workflows {

struct OpenRequest {
    std::string lot;
    std::string module;
    int size = 0;
    std::string supplier;
    std::string order;
    std::optional<std::string> date;  ///< Else today.
    bool production = false;
    Terms terms;                           ///< Any of them takes a supervisor, once there are accounts.
    std::optional<std::string> resubmits;  ///< A rejected lot, which this one replaces.
    std::optional<std::string> golden;     ///< The text of a golden file.
};

/// Draws the plan at the severity in force, and the sample.
lots::Lot open_lot(Session& session, const Catalog& catalog, const OpenRequest& request);

/// All rows or none. They count in switching and scorecards, but have no units and never ship.
std::vector<lots::Lot> import_past_lots(Session& session, const Catalog& catalog, const reports::SheetFile& sheet);

}  // namespace lcdqc::workflows
