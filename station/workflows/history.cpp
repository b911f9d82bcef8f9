#include "station/workflows/history.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "db/lot_log.hpp"
#include "reports/content/lot_json.hpp"
#include "station/workflows/switching.hpp"

namespace lcdqc::workflows {
namespace {

using namespace lots;
using nlohmann::json;

/// A model may have left the catalog since its lots were inspected.
std::string model_for(const db::Store& store, const Catalog& catalog, const std::string& typed) {
    try {
        return catalog.module(typed).value.model;
    } catch (const std::invalid_argument&) {
        if (db::find_lots(store, {.module = typed}).empty()) {
            throw;
        }
        return typed;
    }
}

struct Period {
    Date from;
    Date to;

    explicit Period(const Filter& filter)
        : from(filter.from ? parse_date(*filter.from, "the first date") : "0"),
          to(filter.to ? parse_date(*filter.to, "the last date") : "9") {
        if (from > to) {
            throw std::invalid_argument(fmt::format("the first date, {}, is after the last, {}", from, to));
        }
    }

    [[nodiscard]] bool has(const Date& date) const { return date >= from && date <= to; }
};

std::vector<FoundShipment> matching_shipments(const Lot& lot, const Filter& filter, const Period& period) {
    std::vector<FoundShipment> found;
    if (filter.serial) {
        found = shipments_of(lot, *filter.serial);
    } else {
        for (const auto& shipment : lot.all<Shipment>()) {
            found.push_back({lot, shipment});
        }
    }
    std::erase_if(found, [&](const FoundShipment& one) {
        return !period.has(one.shipment->date) ||
               (filter.customer && key_of(*filter.customer) != key_of(one.shipment->customer));
    });
    return found;
}

json traced_unit(const db::Store& store, const Lot& lot, const Unit& unit) {
    auto out = reports::unit_json(lot, unit);
    auto& pictures = out["pictures"] = json::array();
    for (const auto& test : unit.tests) {
        auto names = test->crops;
        names.insert(names.begin(), test->view);
        std::erase(names, "");
        for (const auto& name : names) {
            pictures.push_back(store.evidence().path_of(name).string());
        }
    }
    return out;
}

}  // namespace

History history_of(const db::Store& store, const Catalog& catalog, const Filter& filter) {
    const db::Snapshot snapshot(store);
    const Period period(filter);
    const db::LotQuery query{
        .name = filter.lot,
        .module = filter.module ? std::optional(model_for(store, catalog, *filter.module)) : std::nullopt,
        .supplier = filter.supplier,
        .serial = filter.serial,
        .customer = filter.customer};
    History history{.serial = filter.serial};
    for (auto& lot : db::find_lots(store, query)) {
        if (lot.state() == State::voided && !filter.with_void) {
            continue;
        }
        if (filter.serial || !lot.closing()) {
            lot = db::read_lot(store, lot.id());
        }
        const auto shipments = matching_shipments(lot, filter, period);
        history.shipments.insert(history.shipments.end(), shipments.begin(), shipments.end());
        if (filter.customer ? !shipments.empty() : period.has(lot.terms().date)) {
            history.lots.push_back(std::move(lot));
        }
    }
    return history;
}

json history_json(const db::Store& store, const History& history) {
    json out{{"lots", json::array()}, {"shipments", json::array()}, {"returns", json::array()}};
    if (history.serial) {
        out["units"] = json::array();
    }
    for (const auto& lot : history.lots) {
        out["lots"].push_back(reports::lot_json(lot));
        if (history.serial) {
            const Units units(lot);
            if (const auto* unit = units.find(*history.serial)) {
                out["units"].push_back(traced_unit(store, lot, *unit));
            }
        }
    }
    const auto today = local_date(store.now());
    for (const auto& [lot, shipment, certain] : history.shipments) {
        auto& entry = out["shipments"].emplace_back(reports::shipment_json(lot, shipment));
        entry.update({{"under_warranty", today <= shipment->warranty_end}, {"certain", certain}});
        for (const auto& returned : lot.all<Return>()) {
            if (returned->shipment == shipment->number &&
                key_of(returned->serial) == key_of(history.serial.value_or(returned->serial))) {
                out["returns"].push_back(reports::return_json(lot, returned));
            }
        }
    }
    return out;
}

reports::Review review_of(const db::Store& store, const Catalog& catalog, const Filter& filter) {
    const db::Snapshot snapshot(store);
    const auto found = history_of(store, catalog, filter).lots;
    std::vector<std::string> scope;
    for (const auto* part : {&filter.supplier, &filter.module}) {
        if (*part) {
            scope.push_back(optional_text(**part, "the filter"));
        }
    }
    if (const Period period(filter); filter.from || filter.to) {
        scope.push_back(fmt::format("{} – {}", filter.from ? period.from : "…", filter.to ? period.to : "…"));
    }
    reports::Review review{fmt::format("{}", fmt::join(scope, ", ")), scorecard_of(found)};
    std::map<std::string, std::string> latest_lots;
    for (const auto& lot : found) {
        latest_lots[lot.terms().module] = lot.id();
    }
    for (const auto& [module, id] : latest_lots) {
        review.standards[module] = standard_of(db::read_lot(store, id));
    }
    for (const auto& score : review.card.scores) {
        const auto standing = standing_of(store, score.supplier, score.module);
        review.switching.push_back({standing.major, standing.minor});
    }
    return review;
}

}  // namespace lcdqc::workflows
