#pragma once

#include "station/workflows/session.hpp"

namespace lcdqc::workflows {

struct ShipRequest {
    std::string lot;
    std::string customer;
    std::string order;
    std::optional<std::string> date;  ///< Else today.
    std::optional<int> quantity;      ///< From a production lot, this takes the passed serials that were tested first.
    std::vector<std::string> serials;
};

/// The new shipment is the lot's last.
lots::Lot ship(Session& session, const ShipRequest& request);

struct FoundShipment {
    lots::Lot lot;
    lots::Noted<lots::Shipment> shipment;
    bool certain = true;  ///< False where a serial was looked for, and this shipment named none.
};

/// By its name, such as "L-1/2". Throws NotFound.
FoundShipment find_shipment(const db::Store& store, const std::string& name);

/// The shipment that named this unit, or else those by quantity that it may have been in.
std::vector<FoundShipment> shipments_of(const lots::Lot& lot, const std::string& serial);

struct ReturnRequest {
    std::string serial;
    std::optional<std::string> shipment;  ///< Needed unless the serial leads to just one.
    std::optional<std::string> date;
    std::string note;
};

/// The new return is the lot's last, and says whether the unit is under warranty.
lots::Lot take_return(Session& session, const ReturnRequest& request);

}  // namespace lcdqc::workflows
