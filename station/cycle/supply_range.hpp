#pragma once

#include <vector>

#include "inspection/vision/judge.hpp"
#include "station/cycle/recipe.hpp"
#include "station/cycle/unit_under_test.hpp"

namespace lcdqc {

/// A pattern that was written and photographed at one end of the supply range.
struct SupplyTrial {
    double supply_v = 0;
    Purpose purpose = Purpose::address;
    Frame frame;
};

/// Turns every dot over at the lowest supply, and back at the highest. Ends at the typical supply.
std::vector<SupplyTrial> try_supply_range(UnitUnderTest& unit, const Recipe& recipe);

/// Adds a finding for each trial whose dots are not those of the same pattern in `frames`.
void judge_supply_range(const std::vector<SupplyTrial>& trials, const std::vector<Frame>& frames, const Recipe& recipe,
                        Inspection& inspection);

}  // namespace lcdqc
