#pragma once

#include <filesystem>

#include "db/audit.hpp"
#include "station/catalog/catalog.hpp"
#include "station/cycle/bench.hpp"
#include "station/cycle/photographs.hpp"
#include "station/workflows/golden_copy.hpp"

/// Units judged by the camera. The store is not locked while a unit is tested, and each is stored at once.
namespace lcdqc::workflows {

struct UnitRequest {
    std::string lot;
    std::optional<std::string> serial;  ///< Nothing asks for the next sample number, for a unit without a label.
    lots::Occasion occasion = lots::Occasion::first;
};

struct Tested {
    lots::Lot lot;
    lots::Noted<lots::UnitTest> test;
};

/// Returns the unit's serial, or refuses as testing it would: so that nobody seats a unit in vain.
std::string admit(const Session& session, const UnitRequest& request);

/// A test that is aborted, or ends in a fault, is logged as such, and the exception goes on.
Tested inspect_on_bench(Session& session, const UnitRequest& request, const LotRecipe& recipe, Bench& bench);

Tested inspect_capture(Session& session, const UnitRequest& request, const LotRecipe& recipe,
                       const std::filesystem::path& folder);

/// Keeps each photograph, without its position. No bench takes part, so no start-of-shift check vouches for the test,
/// or stands in its way.
Tested inspect_photographs(Session& session, const UnitRequest& request, std::vector<PhotographFile> files);

struct Rejudged {
    std::string serial;
    Verdict recorded = Verdict::pass;
    std::optional<Judgement> now;  ///< Nothing if its frames are no longer kept.
};

/// Judges the lot's kept frames, or one unit's, by today's standard. It records nothing.
std::vector<Rejudged> rejudge(const db::Store& store, const Catalog& catalog, const std::string& lot_name,
                              const std::optional<std::string>& serial, const db::Progress& progress = {});

}  // namespace lcdqc::workflows
