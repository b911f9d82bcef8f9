#pragma once

#include "inspection/gauge/logged.hpp"
#include "inspection/gauge/shift_check.hpp"
#include "inspection/gauge/study.hpp"

namespace lcdqc::gauge {

/// What vouched for the station while its camera judged one lot. Each list is oldest first.
struct Vouchers {
    template <typename Value>
    struct Used {
        Logged<Value> entry;
        int tests = 0;  ///< The lot's tests that ran under it.
    };
    std::vector<Used<ShiftCheck>> checks;
    std::vector<Used<Waiver>> waivers;
    std::vector<Used<Study>> studies;
    /// Checks that failed next after some of the tests, and so put them in doubt.
    std::vector<Used<ShiftCheck>> failed_next;

    int tests = 0;  ///< By the camera, without retakes.
    int unchecked = 0;
    int unstudied = 0;
    int by_other_golden = 0;  ///< Tests whose check measured drift from another golden sample than theirs.
};

}  // namespace lcdqc::gauge
