#include "inspection/sampling/limit_numbers.hpp"

#include <array>

#include "inspection/sampling/plan.hpp"

namespace lcdqc::sampling {
namespace {

constexpr int x = -1;  // Too few units.
constexpr int o = -2;  // Blank in the table.

// A unit counts once, so lots need only the AQLs up to 10.
struct Row {
    int from_units;
    std::array<int, 16> limits;
};
// clang-format off
constexpr std::array<Row, 17> rows{{
    // units  .010 .015 .025 .040 .065  .10  .15  .25  .40  .65  1.0  1.5  2.5  4.0  6.5   10
    {    20, {   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   0}},
    {    30, {   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   0,   0}},
    {    50, {   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   0,   0,   2}},
    {    80, {   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   0,   0,   2,   4}},
    {   130, {   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   0,   0,   2,   4,   7}},
    {   200, {   x,   x,   x,   x,   x,   x,   x,   x,   x,   x,   0,   0,   2,   4,   8,  14}},
    {   320, {   x,   x,   x,   x,   x,   x,   x,   x,   x,   0,   0,   1,   4,   8,  14,  24}},
    {   500, {   x,   x,   x,   x,   x,   x,   x,   x,   0,   0,   2,   3,   7,  14,  25,  40}},
    {   800, {   x,   x,   x,   x,   x,   x,   x,   0,   0,   2,   4,   7,  14,  24,  42,  68}},
    {  1250, {   x,   x,   x,   x,   x,   x,   0,   0,   2,   4,   7,  13,  24,  40,  69, 110}},
    {  2000, {   x,   x,   x,   x,   x,   0,   0,   2,   4,   8,  14,  22,  40,  68, 115, 181}},
    {  3150, {   x,   x,   x,   x,   0,   0,   1,   4,   8,  14,  24,  38,  67, 111, 186,   o}},
    {  5000, {   x,   x,   x,   0,   0,   2,   3,   7,  14,  25,  40,  63, 110, 181,   o,   o}},
    {  8000, {   x,   x,   0,   0,   2,   4,   7,  14,  24,  42,  68, 105, 181,   o,   o,   o}},
    { 12500, {   x,   0,   0,   2,   4,   7,  13,  24,  40,  69, 110, 169,   o,   o,   o,   o}},
    { 20000, {   0,   0,   2,   4,   8,  14,  22,  40,  68, 115, 181,   o,   o,   o,   o,   o}},
    { 31500, {   0,   1,   4,   8,  14,  24,  38,  67, 111, 186,   o,   o,   o,   o,   o,   o}},
}};
// clang-format on

}  // namespace

std::optional<int> limit_number(int units, double aql) {
    const auto column = static_cast<std::size_t>(aql_column(aql));
    std::optional<int> limit;
    for (const auto& row : rows) {
        if (units >= row.from_units && row.limits.at(column) >= 0) {
            limit = row.limits.at(column);
        }
    }
    return limit;
}

}  // namespace lcdqc::sampling
