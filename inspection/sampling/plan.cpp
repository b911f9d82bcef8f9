#include "inspection/sampling/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace lcdqc::sampling {
namespace {

// Table I. A lot takes the first band that holds it.
struct Band {
    int up_to;
    std::string_view letters;  // At S-1, S-2, S-3, S-4, I, II and III.
};
// clang-format off
constexpr std::array<Band, 15> bands{{
    {           8, "AAAAAAB"},
    {          15, "AAAAABC"},
    {          25, "AABBBCD"},
    {          50, "ABBCCDE"},
    {          90, "BBCCCEF"},
    {         150, "BBCDDFG"},
    {         280, "BCDEEGH"},
    {         500, "BCDEFHJ"},
    {       1'200, "CCEFGJK"},
    {       3'200, "CDEGHKL"},
    {      10'000, "CDFGJLM"},
    {      35'000, "CDFHKMN"},
    {     150'000, "DEGJLNP"},
    {     500'000, "DEGJMPQ"},
    {max_lot_size, "DEHKNQR"},
}};

// Tables II-A, II-B and II-C. One row down multiplies the sample by about 1.6 and one column right does the same to
// the AQL, so a plan repeats along each diagonal, where row + column is constant (A and 0.010 are 0).
constexpr std::string_view letters = "ABCDEFGHJKLMNPQRS";
//                                 A  B  C  D   E   F   G   H   J    K    L    M    N    P     Q     R     S
constexpr std::array full_sizes   {2, 3, 5, 8, 13, 20, 32, 50, 80, 125, 200, 315, 500, 800, 1250, 2000, 3150};
constexpr std::array reduced_sizes{2, 2, 2, 3,  5,  8, 13, 20, 32,  50,  80, 125, 200, 315,  500,  800,    0};

/// Ac and Re, or an arrow.
struct Cell {
    int ac = 0;
    int re = 0;
    int arrow = 0;
};
constexpr Cell up{.arrow = -1};
constexpr Cell down{.arrow = +1};

constexpr int first_diagonal = 14;  // Before it, every arrow points down; past the last, up.
constexpr std::array<std::array<Cell, 3>, 13> diagonals{{
    // normal    tightened  reduced      row + column
    {{{ 0,  1},  down,      { 0,  1}}},  // 14
    {{up,        { 0,  1},  up      }},  // 15
    {{down,      down,      down    }},  // 16
    {{{ 1,  2},  down,      { 0,  2}}},  // 17
    {{{ 2,  3},  { 1,  2},  { 1,  3}}},  // 18
    {{{ 3,  4},  { 2,  3},  { 1,  4}}},  // 19
    {{{ 5,  6},  { 3,  4},  { 2,  5}}},  // 20
    {{{ 7,  8},  { 5,  6},  { 3,  6}}},  // 21
    {{{10, 11},  { 8,  9},  { 5,  8}}},  // 22
    {{{14, 15},  {12, 13},  { 7, 10}}},  // 23
    {{{21, 22},  {18, 19},  {10, 13}}},  // 24
    {{{30, 31},  {27, 28},  {14, 17}}},  // 25, rows A to E only
    {{{44, 45},  {41, 42},  {21, 24}}},  // 26, rows A to E only
}};
constexpr int last_long_diagonal = 24;

// Reduced inspection cannot draw fewer than 2, so from AQL 25 its rows A and B leave the diagonals.
constexpr double first_irregular_aql = 25;
constexpr std::array<std::array<Cell, 9>, 2> reduced_a_and_b{{
    // 25     40      65      100     150     250       400       650       1000
    {{{1, 2}, {2, 3}, {3, 4}, {5, 6}, {7, 8}, {10, 11}, {14, 15}, {21, 22}, {30, 31}}},
    {{{1, 3}, {2, 4}, {3, 5}, {5, 6}, {7, 8}, {10, 11}, {14, 15}, {21, 22}, {30, 31}}},
}};
// clang-format on

int last_row(Severity severity, int column) {
    const bool has_row_s = severity == Severity::tightened && column == aql_column(0.025);
    return static_cast<int>(letters.find(has_row_s ? 'S' : 'R'));
}

Cell on_diagonal(Severity severity, int row, int column) {
    const int irregular = column - aql_column(first_irregular_aql);
    if (severity == Severity::reduced && letters[row] <= 'B' && irregular >= 0) {
        return reduced_a_and_b.at(row).at(irregular);
    }
    if (severity == Severity::tightened && letters[row] == 'A' && column == aql_column(10)) {
        return down;  // As in MIL-STD-105E. ISO 2859-1 keeps to the diagonal here.
    }
    const int diagonal = row + column;
    if (diagonal < first_diagonal) {
        return down;
    }
    if (diagonal >= first_diagonal + std::ssize(diagonals) || (diagonal > last_long_diagonal && letters[row] > 'E')) {
        return up;
    }
    return diagonals.at(diagonal - first_diagonal).at(static_cast<std::size_t>(severity));
}

/// The first row with a plan, going by `step` from `row`; -1 past the table's edge.
int row_with_plan(Severity severity, int row, int column, int step) {
    for (; row >= 0 && row <= last_row(severity, column); row += step) {
        if (on_diagonal(severity, row, column).arrow == 0) {
            return row;
        }
    }
    return -1;
}

/// An arrow that would leave the table points the other way.
int follow_arrow(Severity severity, int row, int column) {
    const int arrow = on_diagonal(severity, row, column).arrow;
    const int found = row_with_plan(severity, row, column, arrow);
    return found >= 0 ? found : row_with_plan(severity, row, column, -arrow);
}

int sample_size(Severity severity, int row) {
    return (severity == Severity::reduced ? reduced_sizes : full_sizes).at(row);
}

}  // namespace

InspectionLevel parse_level(std::string_view typed) {
    constexpr std::array short_forms{"s1", "s2", "s3", "s4", "1", "2", "3"};
    const auto* const found = std::ranges::find(short_forms, key_of(typed));
    return found != short_forms.end() ? static_cast<InspectionLevel>(found - short_forms.begin())
                                      : parse_name<InspectionLevel>(typed, "the inspection level");
}

int aql_column(double aql) {
    const auto* const found = std::ranges::find_if(aqls, [&](double known) { return std::abs(known - aql) < 1e-9; });
    if (found == aqls.end()) {
        throw std::invalid_argument(fmt::format("the tables have no AQL {}; they have {}", aql, fmt::join(aqls, ", ")));
    }
    return static_cast<int>(found - aqls.begin());
}

std::string aql_text(double aql) {
    return fmt::format("{:.{}f}", aql, aql < 0.1 ? 3 : aql < 1 ? 2 : aql < 10 ? 1 : 0);
}

char code_letter(int lot_size, InspectionLevel level) {
    if (lot_size < 1 || lot_size > max_lot_size) {
        throw std::invalid_argument(fmt::format("a lot's size must be from 1 to {}, not {}", max_lot_size, lot_size));
    }
    return std::ranges::lower_bound(bands, lot_size, {}, &Band::up_to)->letters.at(static_cast<std::size_t>(level));
}

Plan single_plan(int lot_size, InspectionLevel level, Severity severity, double aql) {
    const char letter = code_letter(lot_size, level);
    const int column = aql_column(aql);
    const int row = follow_arrow(severity, static_cast<int>(letters.find(letter)), column);
    const auto cell = on_diagonal(severity, row, column);
    return {.letter = letter, .n = std::min(sample_size(severity, row), lot_size), .ac = cell.ac, .re = cell.re};
}

Plan zero_acceptance(Plan plan) {
    plan.ac = 0;
    plan.re = 1;
    return plan;
}

std::string master_table(Severity severity) {
    std::string text = "     n";
    for (const double aql : aqls) {
        text += fmt::format("{:>6}", aql_text(aql));
    }
    for (int row = 0; row <= last_row(severity, aql_column(0.025)); ++row) {
        text += fmt::format("\n{} {:>4}", letters[row], sample_size(severity, row));
        for (int column = 0; column < std::ssize(aqls); ++column) {
            if (row > last_row(severity, column)) {
                text += "      ";
                continue;
            }
            const int target = follow_arrow(severity, row, column);
            const auto cell = on_diagonal(severity, row, column);
            text += fmt::format("{:>6}", target > row   ? "↓"
                                         : target < row ? "↑"
                                                        : fmt::format("{}/{}", cell.ac, cell.re));
        }
    }
    return text;
}

}  // namespace lcdqc::sampling
