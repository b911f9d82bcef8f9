#pragma once

#include "fixtures/virtual/virtual_unit.hpp"
#include "station/catalog/catalog.hpp"
#include "station/workflows/qualifying.hpp"

/// A gauge study with nobody at the bench. The judging side sees only the pictures: what was planted goes to the
/// virtual bench, and to the sheet that the verdicts are then compared with.
namespace lcdqc::workflows {

struct VirtualReference {
    gauge::Reference reference;
    sim::VirtualUnit unit;
};

/// Every kind of fault in turn, each with a size drawn evenly on its side of the limit and right up to it.
std::vector<VirtualReference> draw_references(const Recipe& recipe, int good, int bad, std::uint32_t seed);

/// Taught on units that are exactly typical, since several limits are shares of the golden sample's.
std::string typical_golden(Bench& bench, const Module& module, const Standard& standard);

/// `plan` gives all but the references. Each operator has a way of seating, and each seating its own error and noise.
gauge::Study study_virtually(const Session& session, const LotRecipe& recipe, StudyPlan plan,
                             const std::vector<VirtualReference>& units, Bench& bench,
                             const db::Progress& progress = {});

}  // namespace lcdqc::workflows
