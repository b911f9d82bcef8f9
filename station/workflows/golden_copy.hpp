#pragma once

#include "station/cycle/bench.hpp"
#include "station/cycle/recipe.hpp"
#include "station/workflows/session.hpp"

namespace lcdqc::workflows {

/// What a lot's units are tested by: its own copies of the module and the standard, and a golden sample.
struct LotRecipe {
    std::string lot_id;
    Recipe recipe;
    std::string golden_text;
    lots::FileName golden_file;
};

/// With the text of a golden file, else with the lot's own copy, else with the station's golden sample of that module.
/// Once the camera has judged a unit of the lot, any but its own is refused.
LotRecipe recipe_for(const db::Store& store, const lots::Lot& lot, const std::optional<std::string>& golden);

/// The text of a golden sample taught on a virtual bench of its own, so that no seated unit is disturbed.
std::string virtual_golden(const Module& module, const Standard& standard);

/// As `recipe_for`, but that the virtual bench always has a good unit to learn from.
LotRecipe recipe_on_bench(const db::Store& store, const lots::Lot& lot, const Bench& bench,
                          std::optional<std::string> golden = {});

/// Makes this the station's golden sample of its module, for lots that have none yet. It takes a supervisor.
void keep_station_golden(Session& session, const Golden& golden);
std::optional<lots::GoldenCopy> station_golden(const db::Store& store, const std::string& model);

/// Gives the lot a copy of the recipe's golden sample, unless it has that one.
void keep_golden(const db::Store& store, Change& change, const lots::Lot& lot, const LotRecipe& recipe);

/// For a rig that had to be taught again in the middle of a lot. It takes a supervisor.
lots::Lot replace_golden(Session& session, const std::string& lot_name, const std::string& golden,
                         const std::string& reason);

/// The text of a golden sample that a lot has kept.
std::string golden_text_of(const db::Store& store, const lots::GoldenCopy& copy);

/// A real store takes nothing simulated. `what` is such as "the capture".
void require_same_reality(const db::Store& store, bool simulated, std::string_view what);

}  // namespace lcdqc::workflows
