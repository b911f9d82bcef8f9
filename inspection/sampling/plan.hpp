#pragma once

#include <string>
#include <string_view>

#include "inspection/sampling/spelling.hpp"

/// Single sampling by attributes, after ANSI/ASQ Z1.4 (MIL-STD-105E).
namespace lcdqc::sampling {

enum class InspectionLevel { s1, s2, s3, s4, one, two, three };
constexpr auto spellings(InspectionLevel /*tag*/) {
    return std::array{"S-1", "S-2", "S-3", "S-4", "I", "II", "III"};
}

/// Also takes "S1" for "S-1" and "2" for "II".
InspectionLevel parse_level(std::string_view typed);

enum class Severity { normal, tightened, reduced };
constexpr auto spellings(Severity /*tag*/) {
    return std::array{"normal", "tightened", "reduced"};
}

/// The tables' columns, in percent. Those above 10 count defects per hundred units.
inline constexpr std::array<double, 26> aqls{0.010, 0.015, 0.025, 0.040, 0.065, 0.10, 0.15, 0.25, 0.40,
                                             0.65,  1.0,   1.5,   2.5,   4.0,   6.5,  10,   15,   25,
                                             40,    65,    100,   150,   250,   400,  650,  1000};
inline constexpr double max_percent_aql = 10;
inline constexpr int max_lot_size = 1'000'000'000;

/// Throws std::invalid_argument for an AQL that the tables lack.
int aql_column(double aql);

/// As the tables print it: "0.40".
std::string aql_text(double aql);

/// Draw `n` units; accept at `ac` or fewer defective, reject at `re` or more.
struct Plan {
    char letter = 'A';  ///< The lot's code letter, before any arrow.
    int n = 0;
    int ac = 0;
    int re = 1;

    bool operator==(const Plan&) const = default;
};

char code_letter(int lot_size, InspectionLevel level);

/// With its arrows followed. `n` never exceeds the lot.
Plan single_plan(int lot_size, InspectionLevel level, Severity severity, double aql);

/// The same sample, rejected by its first defective unit.
Plan zero_acceptance(Plan plan);

/// Table II-A, II-B or II-C as the standard lays it out, to hold against a printed copy.
std::string master_table(Severity severity);

}  // namespace lcdqc::sampling
