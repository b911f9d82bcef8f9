#pragma once

#include <filesystem>
#include <functional>

#include "db/audit.hpp"
#include "inspection/gauge/logged.hpp"
#include "inspection/gauge/study.hpp"
#include "reports/sheets/sheet.hpp"
#include "station/workflows/golden_copy.hpp"

/// The gauge study. Running one changes nothing; only `record_study` does, so a study that is cut short is no study.
namespace lcdqc::workflows {

inline constexpr int most_study_seatings = 20'000;

struct StudyPlan {
    std::vector<gauge::Reference> references;
    std::vector<std::string> operators;
    int trials = 3;  ///< How often each operator seats each unit.
    std::uint32_t seed = 1;
};

/// From a sheet with the columns serial and result, and if known item, note and the sizes.
std::vector<gauge::Reference> references_in(const reports::SheetFile& sheet, const Recipe& recipe);

/// The seating that a study asks for next.
struct Turn {
    int reference = 0;
    int by = 0;
    int done = 0;  ///< Decisions so far, of `total`.
    int total = 0;
    int retakes = 0;            ///< Of this turn so far,
    std::string retake_reason;  ///< and why the last was one.
};

/// Each operator seats every unit once a round, in a new random order. `seat` returns once that unit is in the nest,
/// and is asked again after a retake. Throws Aborted.
gauge::Study study_on_bench(const Session& session, const LotRecipe& recipe, const StudyPlan& plan, Bench& bench,
                            const std::function<void(const Turn&)>& seat);

/// Judges every capture folder in FOLDER/SERIAL/, or with several operators in FOLDER/OPERATOR/SERIAL/.
/// The plan's trials and seed are not used.
gauge::Study study_captures(const Session& session, const LotRecipe& recipe, const StudyPlan& plan,
                            const std::filesystem::path& folder, const db::Progress& progress = {});

gauge::Logged<gauge::Study> record_study(Session& session, const LotRecipe& recipe, const gauge::Study& study);

}  // namespace lcdqc::workflows
