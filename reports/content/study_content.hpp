#pragma once

#include <nlohmann/json_fwd.hpp>

#include "inspection/gauge/logged.hpp"
#include "inspection/gauge/study.hpp"
#include "reports/document.hpp"

/// A gauge study for people and for scripts. JSON keys may be added, but never changed.
namespace lcdqc::reports {

Cell word_for(const Say& say, gauge::Outcome outcome);

Document study_report(const gauge::Logged<gauge::Study>& study, const Letterhead& letterhead);

/// Who, when, the outcome and the four figures of agreement: for a list.
nlohmann::json study_outline_json(const gauge::Logged<gauge::Study>& study);

/// All that the report says, with every reference and seating.
nlohmann::json study_json(const gauge::Logged<gauge::Study>& study);

}  // namespace lcdqc::reports
