#pragma once

#include <nlohmann/json_fwd.hpp>

#include "inspection/gauge/standing.hpp"
#include "reports/document.hpp"

/// The start-of-shift check for people and for scripts. JSON keys may be added, but never changed.
namespace lcdqc::reports {

/// How things stand and what to do, in a sentence or two.
std::string standing_text(const Say& say, const gauge::Standing& standing);

/// "passed" or "failed".
Cell word_for(const Say& say, const gauge::ShiftCheck& check);
/// Why it failed; empty if it passed.
std::string shortfalls_text(const Say& say, const gauge::ShiftCheck& check);
/// "lamp -1.2 %, focus +0.4 %, scale +0.02 %".
std::string drift_text(const Say& say, const gauge::Drift& drift);

/// One row for each, with its drift.
Table checks_table(const Say& say, const std::vector<gauge::Logged<gauge::ShiftCheck>>& checks);

nlohmann::json standing_json(const gauge::Standing& standing, const Say& say = {});
nlohmann::json check_json(const gauge::Logged<gauge::ShiftCheck>& check, const Say& say = {});
nlohmann::json waiver_json(const gauge::Logged<gauge::Waiver>& waiver);

}  // namespace lcdqc::reports
