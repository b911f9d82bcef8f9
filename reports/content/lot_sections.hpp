#pragma once

#include "inspection/lots/stock.hpp"
#include "reports/content/dossier.hpp"
#include "reports/content/wording.hpp"

namespace lcdqc::reports {

/// A dossier, worked out once for all the sections that speak of it.
struct LotView {
    LotView(const Dossier& of, Language language) : dossier(of), say{language} {}
    LotView(const LotView&) = delete;
    LotView& operator=(const LotView&) = delete;

    const Dossier& dossier;
    Say say;
    const lots::Lot& lot = dossier.lot;
    const lots::Opening& terms = lot.terms();
    lots::Units units{lot};
    lots::Stock stock{lot, units};
    lots::Tally tally = lot.closing() ? lot.closing()->tally : lots::count(terms, units);

    [[nodiscard]] std::string item(const std::string& key) const { return item_title(say, dossier.standard, key); }
};

using Sections = std::vector<Section>;

// Each adds nothing where the lot has nothing to say.

// summary_sections.cpp
void add_lot_facts(Sections& sections, const LotView& view);
void add_result(Sections& sections, const LotView& view);
void add_points_to_note(Sections& sections, const LotView& view);

// risk_sections.cpp
void add_risks(Sections& sections, const LotView& view);

// defect_sections.cpp
void add_defects(Sections& sections, const LotView& view);

// record_sections.cpp
void add_coverage(Sections& sections, const LotView& view);
void add_photographs(Sections& sections, const LotView& view);
void add_room(Sections& sections, const LotView& view);
void add_reliability(Sections& sections, const LotView& view);
void add_shipments(Sections& sections, const LotView& view);
void add_interventions(Sections& sections, const LotView& view);
void add_units(Sections& sections, const LotView& view);

/// A narrow table set several times across the page, read down and then across.
Table folded(const Table& table, std::size_t times);

/// Text, or a dash for none.
Cell or_dash(const std::string& text);

}  // namespace lcdqc::reports
