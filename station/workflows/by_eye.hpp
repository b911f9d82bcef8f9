#pragma once

#include "reports/sheets/sheet.hpp"
#include "station/workflows/session.hpp"

/// What people, not the camera, record of a lot. Each returns the lot as it then is.
namespace lcdqc::workflows {

/// An inspector's word on whole units, from a sheet: all rows or none.
lots::Lot record_sheet(Session& session, const std::string& lot_name, const reports::SheetFile& sheet,
                       lots::Occasion occasion = lots::Occasion::first);

struct Sight {
    std::vector<std::string> failed_items;  ///< Numbers of the standard's items, or names from the checklist.
    std::string note;
};

/// The same for one unit.
lots::Lot record_unit(Session& session, const std::string& lot_name, const std::string& serial, const Sight& sight,
                      lots::Occasion occasion = lots::Occasion::first);

/// The by-eye checklist of units that the camera has judged. No serials means every one not checked yet.
lots::Lot record_checklist(Session& session, const std::string& lot_name, const std::vector<std::string>& serials,
                           const Sight& sight);

lots::Lot confirm_marginal(Session& session, const std::string& lot_name, const std::string& serial);

/// In production. A retest that passes after it lets the unit ship.
lots::Lot record_repair(Session& session, const std::string& lot_name, const std::string& serial,
                        const std::string& note);

lots::Lot record_room(Session& session, const std::string& lot_name, const lots::Room& room);

/// From then on only these serials can be inspected or shipped.
lots::Lot record_packing_list(Session& session, const std::string& lot_name, const reports::SheetFile& sheet);

/// Throws std::invalid_argument for an item that the standard lacks.
std::vector<lots::Defect> defects_named(const Standard& standard, const std::vector<std::string>& items);

}  // namespace lcdqc::workflows
