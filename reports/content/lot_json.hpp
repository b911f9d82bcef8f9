#pragma once

#include <nlohmann/json_fwd.hpp>

#include "inspection/lots/reliability.hpp"
#include "inspection/lots/stock.hpp"
#include "reports/content/dossier.hpp"

/// Lots as scripts read them. Keys may be added, but never changed.
namespace lcdqc::reports {

nlohmann::json plan_json(const sampling::Plan& plan, double aql, sampling::Severity severity);

/// A closed lot's outline is enough for this one. The rest take the whole lot.
nlohmann::json lot_json(const lots::Lot& lot);

/// The same, with how many units are shipped, withheld and left.
nlohmann::json stocked_lot_json(const lots::Lot& lot);

nlohmann::json entry_json(const lots::Lot& lot, const lots::Entry& entry);
nlohmann::json unit_json(const lots::Lot& lot, const lots::Unit& unit);
nlohmann::json shipment_json(const lots::Lot& lot, lots::Noted<lots::Shipment> shipment);
nlohmann::json return_json(const lots::Lot& lot, lots::Noted<lots::Return> returned);
nlohmann::json trial_json(const lots::Lot& lot, const lots::Trial& trial);

/// All that the lot's report says.
nlohmann::json report_json(const Dossier& dossier);

nlohmann::json switching_json(const sampling::Switching& switching);
nlohmann::json scorecard_json(const Review& review);

}  // namespace lcdqc::reports
