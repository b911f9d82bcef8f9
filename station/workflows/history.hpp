#pragma once

#include <nlohmann/json_fwd.hpp>

#include "reports/content/dossier.hpp"
#include "station/catalog/catalog.hpp"
#include "station/workflows/shipping.hpp"

namespace lcdqc::workflows {

/// Every filter given must match. Dates are a lot's own for lots, and a shipment's own for shipments.
struct Filter {
    std::optional<std::string> lot;
    std::optional<std::string> serial;
    std::optional<std::string> module;
    std::optional<std::string> supplier;
    std::optional<std::string> customer;
    std::optional<std::string> from;
    std::optional<std::string> to;
    bool with_void = false;
};

struct History {
    std::vector<lots::Lot> lots;  ///< Whole if open or found by a serial; otherwise outlines.
    std::vector<FoundShipment> shipments;
    std::optional<std::string> serial;
};

History history_of(const db::Store& store, const Catalog& catalog, const Filter& filter);

/// {"lots", "shipments", "returns"}, and for a serial its "units", with the paths of their "pictures".
nlohmann::json history_json(const db::Store& store, const History& history);

/// Scores, Pareto bars and p-chart points over the lots that match.
reports::Review review_of(const db::Store& store, const Catalog& catalog, const Filter& filter);

}  // namespace lcdqc::workflows
