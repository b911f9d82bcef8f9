#include "station/workflows/shipping.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "db/lot_log.hpp"
#include "db/plant/membership.hpp"
#include "inspection/lots/stock.hpp"
#include "station/workflows/clock.hpp"

namespace lcdqc::workflows {
namespace {

using namespace lots;

std::vector<std::string> checked_serials(const std::vector<std::string>& typed, const Stock& stock) {
    std::vector<std::string> serials;
    std::unordered_set<std::string> keys;
    for (const auto& one : typed) {
        const auto& serial = serials.emplace_back(required_text(one, "a serial"));
        const auto obstacle = keys.insert(key_of(serial)).second ? stock.obstacle(serial) : "is given twice";
        if (!obstacle.empty()) {
            throw std::invalid_argument(fmt::format("serial {} cannot ship: it {}", serial, obstacle));
        }
    }
    return serials;
}

std::vector<std::string> first_passed(const Units& units, const Stock& stock, int quantity) {
    std::vector<std::string> serials;
    for (const auto& unit : units) {
        if (std::ssize(serials) < quantity && stock.obstacle(unit.serial).empty()) {
            serials.push_back(unit.serial);
        }
    }
    return serials;
}

/// A void shipment's number is not given out again.
int next_number(const Lot& lot) {
    return 1 + static_cast<int>(std::ranges::count_if(
                   lot.entries(), [](const auto& entry) { return std::holds_alternative<Shipment>(entry->fact); }));
}

FoundShipment shipment_for(const db::Store& store, const ReturnRequest& request) {
    std::vector<FoundShipment> candidates;
    if (request.shipment) {
        const auto named = find_shipment(store, *request.shipment);
        candidates = shipments_of(named.lot, request.serial);
        std::erase_if(candidates, [&](const auto& one) { return one.shipment->number != named.shipment->number; });
    } else {
        for (const auto& outline : db::find_lots(store, {.serial = request.serial})) {
            std::ranges::move(shipments_of(db::read_lot(store, outline.id()), request.serial),
                              std::back_inserter(candidates));
        }
    }
    if (candidates.empty()) {
        throw NotFound(
            request.shipment
                ? fmt::format("serial {} was not in shipment {}", tidy(request.serial), *request.shipment)
                : fmt::format("no shipment is known to hold serial {}; name it with --shipment", tidy(request.serial)));
    }
    if (candidates.size() > 1) {
        std::vector<std::string> names(candidates.size());
        std::ranges::transform(candidates, names.begin(),
                               [](const auto& one) { return shipment_name(one.lot, one.shipment->number); });
        throw std::invalid_argument(fmt::format("serial {} may have been in any of {}; name one with --shipment",
                                                tidy(request.serial), fmt::join(names, ", ")));
    }
    return candidates.front();
}

}  // namespace

Lot ship(Session& session, const ShipRequest& request) {
    Shipment shipment{
        .customer = required_text(request.customer, "the customer"),
        .order = optional_text(request.order, "the order"),
        .date = request.date ? parse_date(*request.date, "the date") : local_date(trusted_now(session.store, "--date")),
        .quantity = request.quantity.value_or(static_cast<int>(request.serials.size()))};
    shipment.warranty_end = warranty_end(shipment.date);
    if (shipment.quantity < 1) {
        throw std::invalid_argument("give a quantity of 1 or more, or the serials to ship");
    }
    if (!request.serials.empty() && shipment.quantity != std::ssize(request.serials)) {
        throw std::invalid_argument(
            fmt::format("the quantity is {}, but there are {} serials", shipment.quantity, request.serials.size()));
    }

    Change change(session, Need::operate);
    const auto lot = find_lot(session.store, request.lot);
    require_held(lot);
    if (const auto doubt = db::plant::doubt_about(session.store); !doubt.empty()) {
        throw std::invalid_argument("nothing ships from here: " + doubt);
    }
    if (!may_ship(lot.state())) {
        throw std::invalid_argument(fmt::format("only an accepted or released lot ships, and the state of {} is {}",
                                                lot.name(), name_of(lot.state())));
    }
    if (lot.terms().mode == Mode::past) {
        throw std::invalid_argument(fmt::format("lot {} came from a sheet of past lots, and has no stock", lot.name()));
    }
    const Units units(lot);
    const Stock stock(lot, units);
    shipment.serials = checked_serials(request.serials, stock);
    if (shipment.quantity > stock.left()) {
        throw std::invalid_argument(fmt::format(
            "lot {} has only {} left to ship, not {}: of its {}, {} have shipped and {} failed or went to reliability "
            "tests",
            lot.name(), stock.left(), shipment.quantity, lot.terms().size, stock.shipped(), stock.withheld()));
    }
    if (shipment.serials.empty() && lot.terms().mode == Mode::production) {
        shipment.serials = first_passed(units, stock, shipment.quantity);
    }
    shipment.number = next_number(lot);
    change.record(lot, shipment);
    return change.commit(lot);
}

FoundShipment find_shipment(const db::Store& store, const std::string& name) {
    const auto slash = name.rfind('/');
    if (slash != std::string::npos) {
        const auto lot = find_lot(store, name.substr(0, slash));
        for (const auto& shipment : lot.all<Shipment>()) {
            if (std::to_string(shipment->number) == tidy(name.substr(slash + 1))) {
                return {lot, shipment};
            }
        }
    }
    throw NotFound(fmt::format("there is no shipment \"{}\"; they are named LOT/1, LOT/2 and so on", tidy(name)));
}

std::vector<FoundShipment> shipments_of(const Lot& lot, const std::string& serial) {
    const Units units(lot);
    const Stock stock(lot, units);
    if (const auto named = stock.shipment_of(serial)) {
        return {{lot, named}};
    }
    // A unit that failed, or went into a chamber, was still here then, so it was in no earlier shipment either.
    std::vector<FoundShipment> possible;
    for (const auto& shipment : lot.all<Shipment>()) {
        if (shipment->serials.empty() && stock.obstacle(serial).empty()) {
            possible.push_back({lot, shipment, false});
        }
    }
    return possible;
}

Lot take_return(Session& session, const ReturnRequest& request) {
    Return returned{
        .serial = required_text(request.serial, "the serial"),
        .date = request.date ? parse_date(*request.date, "the date") : local_date(trusted_now(session.store, "--date")),
        .note = optional_text(request.note, "the note")};
    Change change(session, Need::operate);
    const auto [lot, shipment, certain] = shipment_for(session.store, request);
    if (returned.date < shipment->date) {
        throw std::invalid_argument(
            fmt::format("it cannot come back on {}, before it shipped on {}", returned.date, shipment->date));
    }
    for (const auto& earlier : lot.all<Return>()) {
        if (key_of(earlier->serial) == key_of(returned.serial)) {
            throw std::invalid_argument(
                fmt::format("serial {} already came back on {}", earlier->serial, earlier->date));
        }
    }
    returned.shipment = shipment->number;
    returned.under_warranty = returned.date <= shipment->warranty_end;
    change.record(lot, returned);
    return change.commit(lot);
}

}  // namespace lcdqc::workflows
