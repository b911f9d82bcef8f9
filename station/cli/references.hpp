#pragma once

#include "station/catalog/catalog.hpp"
#include "station/cli/command.hpp"
#include "station/workflows/golden_copy.hpp"

// What the verbs that test reference units share.
namespace lcdqc {

Argument golden_argument();

/// For `MODULE`, with `--golden` or else the station's usual golden sample. `bench` is null for capture folders.
workflows::LotRecipe reference_recipe_for(const Invocation& call, const db::Store& store, const Catalog& catalog,
                                          const Bench* bench);

/// Asks until the operator presses Enter, or scans this serial; any, if it is empty. Throws Aborted at the end of
/// input.
void await_seating(const Bench& bench, const std::string& request, const std::string& serial);

}  // namespace lcdqc
