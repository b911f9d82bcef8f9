#pragma once

#include <vector>

#include "inspection/lots/units.hpp"

namespace lcdqc::lots {

struct ReliabilityTest {
    const char* title;
    const char* title_zh;
    const char* condition;
    int hours;
    int cycles;
};

/// Section 3 of the datasheets. Test n is at n - 1.
inline constexpr std::array<ReliabilityTest, 6> reliability_tests{{
    {"High temperature storage", "高溫儲存", "80 °C", 120, 0},
    {"Low temperature storage", "低溫儲存", "-30 °C", 120, 0},
    {"Damp heat storage", "高溫高濕儲存", "40 °C, 90 %RH", 120, 0},
    {"High temperature operation", "高溫動作", "70 °C", 120, 0},
    {"Low temperature operation", "低溫動作", "-20 °C", 120, 0},
    {"Thermal shock", "冷熱衝擊", "-20 °C 30 min, 70 °C 30 min", 10, 10},
}};

/// At room conditions, between the chamber and the function test.
inline constexpr std::chrono::hours recovery{4};

/// A test that was cut short can fail, but cannot pass.
enum class TrialState { in_chamber, awaiting_test, passed, failed, cut_short };
constexpr auto spellings(TrialState /*tag*/) {
    return std::array{"in-chamber", "awaiting-test", "passed", "failed", "cut-short"};
}

/// One reliability test of some of a lot's units.
struct Trial {
    struct Specimen {
        std::string serial;
        Noted<UnitTest> before;
        Noted<UnitTest> after;
    };
    Noted<ChamberIn> in;
    Noted<ChamberOut> out;
    std::vector<Specimen> specimens;

    [[nodiscard]] TrialState state() const;
};

std::vector<Trial> trials_of(const Lot& lot, const Units& units);

}  // namespace lcdqc::lots
