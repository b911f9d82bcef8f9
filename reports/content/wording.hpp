#pragma once

#include "inspection/lots/decision.hpp"
#include "reports/document.hpp"

/// The floor's words in both languages, for reports and screens alike.
namespace lcdqc::reports {

Cell word_for(const Say& say, lots::State state);
Cell word_for(const Say& say, Verdict verdict);
Cell word_for(const Say& say, sampling::Outcome outcome);
std::string word_for(const Say& say, Level level);
std::string word_for(const Say& say, sampling::Severity severity);
/// What judged it: the camera, a photograph or a person.
std::string judge_of(const Say& say, const lots::UnitTest& test);
std::string word_for(const Say& say, lots::Occasion occasion);

/// "8 Stuck dot", from an item's number or name.
std::string item_title(const Say& say, const Standard& standard, const std::string& item);

/// "diameter 0.41 mm" and "at most 0.3 mm".
std::string measured(const Say& say, const Finding& finding);
std::string allowed(const Say& say, const Measure& measure);

/// "A, B, C", or the first few and how many more.
std::string listed(const Say& say, const std::vector<std::string>& names, std::size_t at_most = 12);

/// Why a severity applies.
std::string grounds_text(const Say& say, const sampling::Grounds& grounds);

/// Why the lot is in its state: the class, found against allowed, the units, and any supervisor's word since.
std::string reason_for(const Say& say, const lots::Lot& lot, const lots::Tally& tally);

}  // namespace lcdqc::reports
