#pragma once

#include "inspection/lots/checklist.hpp"
#include "inspection/lots/units.hpp"

namespace lcdqc::lots {

/// Who judged one item, counted in units.
struct Coverage {
    Check check;
    int by_camera = 0;  ///< Or, for an electrical item, by the fixture.
    int by_person = 0;
    int not_judged = 0;
    std::string reason;  ///< Why the camera did not; empty for an item that is a person's to judge.
};

/// Every item of the standard that applies, then the electrical tests, then the checklist's unnumbered rows.
std::vector<Coverage> coverage_of(const Units& units, const Standard& standard);

}  // namespace lcdqc::lots
