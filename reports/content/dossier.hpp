#pragma once

#include <functional>

#include "inspection/gauge/vouchers.hpp"
#include "inspection/lots/lot.hpp"
#include "inspection/lots/scorecard.hpp"
#include "reports/document.hpp"

namespace lcdqc::reports {

/// A lot, with the module and the standard that it was opened under.
struct Dossier {
    lots::Lot lot;
    Glass glass;
    std::string description;
    Standard standard;
    /// Nothing for a picture that is lost or changed.
    std::function<std::optional<std::string>(const lots::FileName&)> picture;
    gauge::Vouchers vouchers;
};

Document lot_report(const Dossier& dossier, const Letterhead& letterhead);

/// The certificate of conformance that goes with one shipment.
Document certificate(const Dossier& dossier, const lots::Shipment& shipment, const Letterhead& letterhead);

/// A scorecard, with what it takes to name its rows.
struct Review {
    std::string scope;
    lots::Scorecard card;
    std::map<std::string, Standard> standards;                  ///< By module.
    std::vector<std::array<sampling::Switching, 2>> switching;  ///< Major and minor, for each of the card's scores.
};

Document scorecard_report(const Review& review, const Letterhead& letterhead);

}  // namespace lcdqc::reports
