#include <catch2/catch.hpp>
#include <set>

#include "inspection/lots/dates.hpp"
#include "inspection/sampling/draw.hpp"
#include "inspection/sampling/limit_numbers.hpp"
#include "inspection/sampling/risk.hpp"
#include "inspection/sampling/switching.hpp"

using namespace lcdqc;
using namespace lcdqc::sampling;
using Catch::Contains;
using enum InspectionLevel;
using enum Severity;

namespace {

/// One letter a lot: Accepted, Rejected, Between Ac and Re, or Undecided.
void tell(Switching& switching, std::string_view lots, int sampled = 80, int found = 0) {
    for (const char letter : lots) {
        const auto outcome = static_cast<Outcome>(std::string_view("UABR").find(letter));
        switching.note({std::string(1, letter), switching.severity(), outcome, sampled, found});
    }
}

Switching after(std::string_view lots) {
    Switching switching;
    tell(switching, lots);
    return switching;
}

}  // namespace

TEST_CASE("plans are the standard's with arrows followed for n as well as Ac") {
    const auto [size, level, severity, aql, plan] = GENERATE(table<int, InspectionLevel, Severity, double, Plan>({
        {480, two, normal, 0.40, {'H', 32, 0, 1}},
        {480, two, normal, 0.65, {'H', 80, 1, 2}},
        {500, two, normal, 0.40, {'H', 32, 0, 1}},
        {501, two, normal, 0.40, {'J', 125, 1, 2}},
        {480, two, tightened, 0.65, {'H', 125, 1, 2}},
        {480, two, reduced, 0.65, {'H', 32, 0, 2}},
        {5000, two, normal, 2.5, {'L', 200, 10, 11}},
        {100, two, normal, 1000, {'F', 3, 44, 45}},
        {8, two, normal, 10, {'A', 5, 1, 2}},
        {8, two, tightened, 10, {'A', 8, 1, 2}},
        {15, two, reduced, 40, {'B', 2, 2, 4}},
        {600'000, three, normal, 0.015, {'R', 800, 0, 1}},
        {600'000, three, tightened, 0.025, {'R', 3150, 1, 2}},
        {600'000, s1, normal, 4.0, {'D', 13, 1, 2}},
        {1, two, normal, 0.65, {'A', 1, 0, 1}},
        {10, two, normal, 0.40, {'B', 10, 0, 1}},
    }));
    CAPTURE(size, aql);
    CHECK(single_plan(size, level, severity, aql) == plan);
}

TEST_CASE("tightened inspection never passes a bad lot more readily than normal") {
    for (const int size : {8, 15, 25, 50, 90, 150, 280, 500, 1200, 3200, 10'000, 35'000, 150'000, 500'000, 600'000}) {
        for (const double aql : std::span(aqls).first(aql_column(max_percent_aql) + 1)) {
            CAPTURE(size, aql);
            CHECK(accepted_share(single_plan(size, two, tightened, aql), aql, 4 * aql) <=
                  accepted_share(single_plan(size, two, normal, aql), aql, 4 * aql));
        }
    }
}

TEST_CASE("a level or an AQL that the tables lack is refused by name") {
    CHECK(parse_level(" s-3 ") == s3);
    CHECK(parse_level("iii") == three);
    CHECK_THROWS_WITH(parse_level("IV"), Contains("\"IV\""));
    CHECK_THROWS_WITH(single_plan(100, two, normal, 0.5), Contains("no AQL 0.5"));
    CHECK_THROWS_AS(code_letter(0, two), std::invalid_argument);
}

TEST_CASE("the risks of a plan are the binomial's") {
    const auto risk = risk_of({.n = 32, .ac = 0, .re = 1}, 0.40);
    CHECK(risk.makers_share == Approx(1 - std::pow(0.996, 32)));
    CHECK(risk.limiting_percent == Approx(100 * (1 - std::pow(0.1, 1.0 / 32))));
    CHECK(risk.curve.front().accepted_share == 1);
    CHECK(risk.curve.back().accepted_share == Approx(0.01));
    CHECK(accepted_share({.n = 80, .ac = 1, .re = 2}, 0.65, 2) ==
          Approx(std::pow(0.98, 80) + 80 * 0.02 * std::pow(0.98, 79)));
    CHECK(accepted_share({.n = 2, .ac = 1, .re = 2}, 25, 50) == Approx(2 / std::exp(1.0)));
}

TEST_CASE("the draw takes different units and gives each the same chance of coming first") {
    const auto all = draw_sample(480, 480, 1);
    const std::set distinct(all.begin(), all.end());
    CHECK(distinct.size() == 480);
    CHECK((*distinct.begin() == 1 && *distinct.rbegin() == 480));
    std::array<int, 10> firsts{};
    for (unsigned seed = 0; seed < 5000; ++seed) {
        ++firsts.at(draw_sample(10, 3, seed).front() - 1);
    }
    for (const int count : firsts) {
        CHECK(count == Approx(500).margin(85));
    }
    CHECK(packed_at(160, 8, 20) == PackedAt{1, 20, 8});
    CHECK(packed_at(161, 8, 20) == PackedAt{2, 1, 1});
}

TEST_CASE("two rejections in five lots tighten and five acceptances in a row recover") {
    CHECK(after("RAAAR").severity() == tightened);
    CHECK(after("RAAAAR").severity() == normal);
    CHECK(after("RAAUUUAR").severity() == tightened);
    CHECK(after("RRAAAARAAAA").severity() == tightened);
    CHECK(after("RRAAAARAAAAA").severity() == normal);
    CHECK(after("RRAAAAAR").severity() == normal);
}

TEST_CASE("a lot drawn before a switch does not count towards recovery") {
    auto switching = after("RRAAAA");
    switching.note({"early", normal, Outcome::accepted, 80, 0});
    CHECK(switching.severity() == tightened);
}

TEST_CASE("five rejections on tightened discontinue until a supervisor resumes") {
    CHECK_FALSE(after("RRRARARAR").discontinued());
    auto switching = after("RRRARARARARAAAAA");
    CHECK(switching.discontinued());
    CHECK_THAT(switching.objection(Order::restore, 0.65, false), Contains("only be resumed"));
    switching.note(Order::resume, "Mei", "new bonder");
    tell(switching, "RRRR");
    CHECK((switching.severity() == tightened && !switching.discontinued()));
}

TEST_CASE("reduced inspection takes ten lots within the limit number and an order") {
    CHECK(limit_number(800, 0.65) == 2);
    CHECK_FALSE(limit_number(320, 0.40));
    CHECK_THAT(after("AAAAAAAAA").objection(Order::reduce, 0.65, true), Contains("there are 9"));

    Switching few_units;
    tell(few_units, std::string(15, 'A'), 32);
    CHECK_THAT(few_units.objection(Order::reduce, 0.40, false), Contains("too few"));
    tell(few_units, "A", 32);
    CHECK(few_units.objection(Order::reduce, 0.40, false).empty());
    CHECK(few_units.severity() == normal);

    auto too_many = after("AAAAAAA");
    tell(too_many, "AAA", 80, 1);
    CHECK_THAT(too_many.objection(Order::reduce, 0.65, false), Contains("over the limit number 2"));
    CHECK(too_many.objection(Order::reduce, 0.65, true).empty());
}

TEST_CASE("a count above Ac ends reduced inspection") {
    auto switching = after("AAAAAAAAAA");
    switching.note(Order::reduce, "Mei", "steady");
    tell(switching, "A");
    CHECK(switching.severity() == reduced);
    CHECK(outcome_of({.n = 32, .ac = 0, .re = 2}, 32, 1) == Outcome::between);
    tell(switching, GENERATE("B", "R"));
    CHECK(switching.severity() == normal);
}

TEST_CASE("dates are read as people write them and ambiguous ones are refused") {
    using lots::parse_date;
    for (const auto* typed : {"2026-03-04", "2026/3/4", " 2026.03.04 ", "20260304", "2026年3月4日", "2026/3/4 0:00"}) {
        CHECK(parse_date(typed, "date") == "2026-03-04");
    }
    CHECK(parse_date("25/03/2026", "date") == "2026-03-25");
    CHECK(parse_date("3/25/2026", "date") == "2026-03-25");
    CHECK_THROWS_WITH(parse_date("03/04/2026", "date"), Contains("\"03/04/2026\" is ambiguous"));
    for (const auto* typed : {"2026-02-30", "2026-257-1", "26-03-04", "115/03/04", "2026-03-04x", "46085", ""}) {
        CHECK_THROWS_AS(parse_date(typed, "date"), std::invalid_argument);
    }
    CHECK(lots::warranty_end("2028-02-29") == "2029-02-28");
}

TEST_CASE("names match whatever their case or outer spaces in any script") {
    CHECK(key_of("\u3000MÜLLER Оптик\u00A0\r\n") == "müller оптик");
    CHECK_THROWS_WITH(required_text(" \t\r\n", "the serial"), "the serial is blank");
    CHECK_THROWS_WITH(required_text("M\xFCller", "the supplier"), "the supplier is not UTF-8 text");
}
