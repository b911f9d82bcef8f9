#pragma once

#include "reports/document.hpp"
#include "station/catalog/catalog.hpp"
#include "station/workflows/session.hpp"

namespace lcdqc::workflows {

enum class Setting { plant, logo, language, paper, keep_frames_days, check_hours, require_checks };
constexpr auto spellings(Setting /*tag*/) {
    return std::array{"plant", "logo", "language", "paper", "keep-frames-days", "check-hours", "require-checks"};
}

struct Settings {
    std::string plant;
    lots::FileName logo;
    reports::Language language = reports::Language::english;
    reports::Paper paper = reports::Paper::a4;
    /// How long after a lot closes the frames of its passed units are kept. Nothing is for ever.
    std::optional<int> keep_frames_days = 90;
    int check_hours = 12;         ///< How long a start-of-shift check, or a waiver of one, holds.
    bool require_checks = false;  ///< Even of a module that has never had one.
};

Settings settings_of(const db::Store& store);

/// An empty value restores the default. A logo's value is the bytes of a PNG or JPEG file.
void set_setting(Session& session, Setting setting, const std::string& value);

/// A buyer's own sampling terms. What is left out falls to the part's terms, and then to its standard's.
struct Terms {
    std::optional<sampling::InspectionLevel> level;
    std::optional<double> major_aql;
    std::optional<double> minor_aql;
    std::optional<bool> zero_acceptance;

    [[nodiscard]] bool any() const { return level || major_aql || minor_aql || zero_acceptance; }
    [[nodiscard]] double aql(Level which) const { return (which == Level::major ? major_aql : minor_aql).value(); }
};

/// With nothing left out. Throws std::invalid_argument for an AQL that a lot cannot be sampled at.
Terms terms_for(const db::Store& store, const Catalog& catalog, const std::string& module, const Terms& chosen = {});

/// Keeps these terms for the part's later lots. With `afresh`, what they leave out goes back to the standard's.
Terms set_terms(Session& session, const Catalog& catalog, const std::string& module, const Terms& terms, bool afresh);

}  // namespace lcdqc::workflows
