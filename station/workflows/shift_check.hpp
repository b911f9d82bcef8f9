#pragma once

#include <filesystem>

#include "inspection/gauge/standing.hpp"
#include "station/catalog/catalog.hpp"
#include "station/workflows/golden_copy.hpp"

/// The start-of-shift check, in steps that never wait for a person: `reference_recipe`, then `test_reference` for the
/// good unit and for the bad one, then `record_check`. Nothing is logged before that last step.
/// reports/content/check_content.hpp has the words and the JSON for these values.
namespace lcdqc::workflows {

/// The camera may not judge this module until someone checks the station, or a supervisor acts.
class Blocked : public std::invalid_argument {
    using std::invalid_argument::invalid_argument;
};

/// At this station, now. `module` is a model's name as the catalog or a lot spells it.
gauge::Standing check_standing(const db::Store& store, const std::string& module);

/// What a test that begins now runs under. Throws Blocked, which says what to do. The first refusal for an overdue
/// check is logged, so that no change of the clock undoes it: call this outside any transaction or snapshot.
lots::Warrant warrant_for(const Session& session, const std::string& module);

/// For reference units, which belong to no lot. A lot's own recipe does as well.
LotRecipe reference_recipe(const db::Store& store, const Catalog& catalog, const std::string& module,
                           const std::string& golden_text);

/// The text of the station's golden sample, else of its last check's. The virtual bench, if `bench` is that, can teach
/// itself one. Otherwise it throws std::invalid_argument.
std::string usual_golden(const db::Store& store, const Catalog& catalog, const std::string& module, const Bench* bench);

/// Tests the seated unit. After a retake, put right what it says and call this again. Throws Aborted.
gauge::Specimen test_reference(const Session& session, const LotRecipe& recipe, Bench& bench,
                               const std::string& serial = "");
gauge::Specimen judge_reference(const Session& session, const LotRecipe& recipe, const std::filesystem::path& capture,
                                const std::string& serial = "");

enum class Known { good, bad };

/// Seats the virtual bench's own good or bad reference, a little differently each time. A real bench is left alone.
void seat_virtual_reference(Bench& bench, const Module& module, Known which);

/// Logs the check, passed or failed, and refuses a retake. `item` is what the bad unit must fail; 0 for any.
gauge::Logged<gauge::ShiftCheck> record_check(Session& session, const LotRecipe& recipe, const gauge::Specimen& good,
                                              const gauge::Specimen& bad, int item = 0);

/// Refuses an item that the camera does not judge, as `record_check` would.
void require_camera_item(const Standard& standard, int item);

/// A supervisor lifts a block, for as long as a check would hold. Refused while nothing is blocked.
gauge::Standing waive_check(Session& session, const std::string& module, const std::string& reason);

}  // namespace lcdqc::workflows
