#include <catch2/catch.hpp>

#include "inspection/lots/coverage.hpp"
#include "inspection/lots/reliability.hpp"
#include "inspection/lots/stock.hpp"
#include "reports/content/wording.hpp"
#include "station/workflows/reliability.hpp"
#include "tests/support/floor.hpp"

using namespace lcdqc;
using namespace lcdqc::lots;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;
using namespace std::chrono_literals;
using Catch::Contains;

namespace {

std::string reason_of(const Lot& lot) {
    return reports::reason_for({}, lot, tally_of(lot));
}

int left_in(const Lot& lot) {
    return Stock(lot, Units(lot)).left();
}

Lot ship_serials(Floor& floor, const std::string& lot, std::vector<std::string> serials) {
    return ship(floor.session, {.lot = lot, .customer = "Meters", .serials = std::move(serials)});
}

}  // namespace

TEST_CASE("each class is counted over the first units of its own plan") {
    const auto [failures, state] = GENERATE(table<Failures, State>({
        {Failures{}, State::accepted},
        {Failures{{80, a_minor}}, State::accepted},
        {Failures{{1, a_minor}, {80, a_minor}}, State::rejected},
        {Failures{{32, a_major}}, State::rejected},
        {Failures{{33, a_major}}, State::hold},
        {Failures{{1, a_minor}, {40, "\"8, 12\""}}, State::hold},
        {Failures{{1, a_minor}, {2, a_minor}, {33, a_major}}, State::rejected},
    }));
    CHECK(Floor().decide("L-1", failures).state() == state);
}

TEST_CASE("a minor beyond its sample does not count but does not ship either") {
    Floor floor;
    floor.open("L-1", 160);
    floor.record("L-1", 1, 32, {{21, a_minor}});
    const auto lot = close_lot(floor.session, "L-1");
    CHECK(lot.state() == State::accepted);
    CHECK(left_in(lot) == 159);
}

TEST_CASE("a short sample cannot close unless a class has reached Re") {
    Floor floor;
    floor.open("L-1");
    CHECK_THROWS_WITH(close_lot(floor.session, "L-1"), Contains("0 of 80"));
    floor.record("L-1", 1, 78, {{5, a_minor}});
    CHECK_THROWS_WITH(close_lot(floor.session, "L-1"), Contains("78 of 80"));
    floor.record("L-1", 79, 79, {{79, a_minor}});
    CHECK(reason_of(close_lot(floor.session, "L-1")) == "2 minor found in 79, 1 allowed (U5, U79).");
    CHECK_THROWS_WITH(floor.record("L-1", 80, 80), Contains("closed"));
}

TEST_CASE("a sheet with one bad row stores nothing and names the row") {
    Floor floor;
    floor.open("L-1", 5);
    floor.record("L-1", 1, 1);
    const auto head = floor.store.head();
    const auto [row, cause] = GENERATE(table<std::string, std::string>({{" ,pass,", "blank"},
                                                                        {" u1 ,pass,", "repeated"},
                                                                        {"u2,pass,", "repeated from row 2"},
                                                                        {"U9,maybe,", "neither pass nor fail"},
                                                                        {"U9,,", "result is blank"},
                                                                        {"U9,fail,", "number of the item"},
                                                                        {"U9,fail,21", "no item \"21\""},
                                                                        {"U9,pass,8", "yet names"},
                                                                        {"1.23457E+11,pass,", "as text"}}));
    CHECK_THROWS_WITH(record_sheet(floor.session, "L-1", {"r.csv", results_csv(2, 3) + row}),
                      Contains("r.csv, row 4: ") && Contains(cause));
    CHECK_THROWS_WITH(floor.record("L-1", 2, 6), Contains("row 6: lot L-1 has only 5 units"));
    CHECK(floor.store.head() == head);
}

TEST_CASE("the first verdict counts until a supervisor takes the retest") {
    Floor floor;
    floor.open("L-1");
    floor.record("L-1", 1, 80, {{3, a_major}});
    record_unit(floor.session, "L-1", "U3", {}, Occasion::retest);
    CHECK(close_lot(floor.session, "L-1").state() == State::rejected);
    floor.promote();
    const OverrideRequest request{.lot = "L-1", .serial = "u3", .take_retest = true, .reason = "loose cable"};
    CHECK_THROWS_WITH(override_verdict(floor.session, request), Contains("reopen"));
    rule_on_lot(floor.session, "L-1", Act::reopen, "the fixture was at fault");
    override_verdict(floor.session, request);
    const auto lot = close_lot(floor.session, "L-1");
    CHECK(lot.state() == State::accepted);
    CHECK(Units(lot).find("U3")->tests.front()->judgement.verdict == Verdict::major);
    CHECK(lot.all<Closing>().size() == 2);
}

TEST_CASE("a rejected lot ships only on a supervisor's concession and says both") {
    Floor floor;
    floor.decide("L-1", {{3, a_major}});
    floor.promote();
    CHECK_THROWS_WITH(floor.ship("L-1", 1), Contains("rejected"));
    CHECK_THROWS_WITH(rule_on_lot(floor.session, "L-1", Act::release, " "), "the reason is blank");
    const auto lot = rule_on_lot(floor.session, "L-1", Act::release, "line is down");
    CHECK_THAT(reason_of(lot), Contains("concession by Mei") && Contains("line is down") &&
                                   Contains("Rejected at inspection: 1 major"));
    CHECK_THROWS_WITH(floor.ship("L-1", 480), Contains("only 479 left"));
    CHECK_THROWS_WITH(ship_serials(floor, "L-1", {"U3"}), Contains("failed"));
    floor.ship("L-1", 400);
    CHECK_THROWS_WITH(rule_on_lot(floor.session, "L-1", Act::reopen, "why"), Contains("has shipped"));
    rule_on_lot(floor.session, "L-1", Act::hold, "a complaint");
    CHECK_THROWS_WITH(floor.ship("L-1", 1), Contains("hold"));
}

TEST_CASE("a voided entry stays in the record and counts for nothing") {
    Floor floor;
    floor.promote();
    floor.open("L-1", 3);
    const auto mistake = floor.record("L-1", 1, 2, {{2, a_major}}).entries().back()->id;
    CHECK(tally_of(void_entry(floor.session, "L-1", mistake, "wrong lot")).inspected == 1);
    CHECK_THROWS_WITH(void_entry(floor.session, "L-1", mistake, "again"), Contains("void already"));
    const auto counted = floor.record("L-1", 2, 3).entries().back()->id;
    CHECK(close_lot(floor.session, "L-1").entries().size() == 8);
    CHECK_THROWS_WITH(void_entry(floor.session, "L-1", counted, "late"), Contains("reopen"));
    const auto shipment = floor.ship("L-1", 3).entries().back()->id;
    void_entry(floor.session, "L-1", shipment, "never left");
    CHECK(floor.ship("L-1", 3).last<Shipment>()->number == 2);
}

TEST_CASE("a unit that is entered again keeps its place in the sample") {
    Floor floor;
    floor.promote();
    floor.open("L-1");
    const auto mistake = floor.record("L-1", 1, 32).entries().back()->id;
    floor.record("L-1", 33, 80);
    void_entry(floor.session, "L-1", mistake, "it had failed");
    floor.record("L-1", 32, 32, {{32, a_major}});
    CHECK(close_lot(floor.session, "L-1").state() == State::rejected);
}

TEST_CASE("a void lot frees its name and can still be read by its id") {
    Floor floor;
    floor.promote();
    const auto id = floor.open("L-1", 48).id();
    CHECK_THROWS_WITH(floor.open(" l-1 "), Contains("already exists"));
    rule_on_lot(floor.session, "L-1", Act::cancel, "wrong size");
    CHECK(floor.open("L-1", 480).state() == State::open);
    CHECK(floor.lot(id).state() == State::voided);
}

TEST_CASE("a resubmitted lot replaces its original and keeps its failures out") {
    Floor floor;
    floor.promote();
    floor.decide("L-1", {{3, a_major}});
    OpenRequest again{.lot = "L-1R", .module = character_model, .size = 481, .resubmits = "L-1"};
    CHECK_THROWS_WITH(open_lot(floor.session, floor.catalog, again), Contains("only 480"));
    again.size = 479;
    CHECK(open_lot(floor.session, floor.catalog, again).terms().supplier == "Acme");
    CHECK_THROWS_WITH(rule_on_lot(floor.session, "L-1", Act::release, "why"), Contains("resubmitted as L-1R"));
    floor.record("L-1R", 101, 180);
    close_lot(floor.session, "L-1R");
    CHECK_THROWS_WITH(ship_serials(floor, "L-1R", {"U3"}), Contains("has not passed since"));
    CHECK_NOTHROW(ship_serials(floor, "L-1R", {"U4"}));
}

TEST_CASE("in production every unit is tested and only a repair and a passed retest let a failure ship") {
    Floor floor;
    open_lot(floor.session, floor.catalog, {.lot = "P-1", .module = character_model, .size = 50, .production = true});
    floor.record("P-1", 1, 49, {{1, a_major}, {2, a_minor}, {45, a_major}});
    CHECK_THROWS_WITH(close_lot(floor.session, "P-1"), Contains("49 of 50"));
    floor.record("P-1", 50, 50);
    CHECK_THAT(reason_of(close_lot(floor.session, "P-1")), Contains("47 passed first time (94.0 %)"));
    CHECK(left_in(record_unit(floor.session, "P-1", "U1", {}, Occasion::retest)) == 47);
    CHECK(left_in(record_repair(floor.session, "P-1", "U2", "new strip")) == 47);
    CHECK(left_in(record_unit(floor.session, "P-1", "U2", {}, Occasion::retest)) == 48);
    CHECK(floor.ship("P-1", 2).last<Shipment>()->serials == std::vector<std::string>{"U2", "U3"});
    CHECK_THROWS_WITH(ship_serials(floor, "P-1", {"U51"}), Contains("not tested"));
    CHECK_THROWS_WITH(ship_serials(floor, "P-1", {"u3"}), Contains("already shipped, in P-1/1"));
    CHECK_THROWS_WITH(ship_serials(floor, "P-1", {"U4", "u4"}), Contains("twice"));
}

TEST_CASE("a packing list keeps strangers out of the sample and the shipments") {
    Floor floor;
    floor.open("L-1", 40);
    CHECK_THROWS_WITH(record_packing_list(floor.session, "L-1", {"p.csv", results_csv(1, 39)}), Contains("39 serials"));
    record_packing_list(floor.session, "L-1", {"p.csv", results_csv(1, 40)});
    CHECK_THROWS_WITH(floor.record("L-1", 41, 41), Contains("packing list"));
    floor.record("L-1", 1, 32);
    close_lot(floor.session, "L-1");
    CHECK_THROWS_WITH(ship_serials(floor, "L-1", {"U41"}), Contains("packing list"));
    CHECK_NOTHROW(ship_serials(floor, "L-1", {"U40"}));
}

TEST_CASE("a reliability test keeps its units and enforces the hours and the recovery") {
    Floor floor;
    floor.decide("L-1", {{9, a_minor}});
    const ChamberRequest heat{"L-1", 1};
    const auto state = [&] {
        const auto lot = floor.lot("L-1");
        return trials_of(lot, Units(lot)).back().state();
    };
    const auto function_test = [&](const char* serial, const Sight& sight) {
        record_unit(floor.session, "L-1", serial, sight, Occasion::stressed);
    };
    CHECK_THROWS_WITH(start_reliability(floor.session, heat, {"U9"}), Contains("has failed"));
    CHECK_THROWS_WITH(start_reliability(floor.session, heat, {"U99"}), Contains("not been inspected"));
    CHECK(left_in(start_reliability(floor.session, heat, {"U1", "U2"})) == 477);
    CHECK_THROWS_WITH(ship_serials(floor, "L-1", {"U1"}), Contains("reliability"));
    CHECK_THROWS_WITH(function_test("U1", {}), Contains("still in"));

    const bool whole = GENERATE(true, false);
    floor.now += whole ? 120h : 119h;
    CHECK_THROWS_WITH(end_reliability(floor.session, heat, 121, {}), Contains("hours have passed"));
    end_reliability(floor.session, heat, {}, {});
    floor.now += 4h - 1s;
    CHECK_THROWS_WITH(function_test("U1", {}), Contains("4 hours to recover"));
    floor.now += 1s;
    function_test("U1", {});
    CHECK(state() == TrialState::awaiting_test);
    function_test("U2", {});
    CHECK(state() == (whole ? TrialState::passed : TrialState::cut_short));

    const ChamberRequest shock{"L-1", 6};
    start_reliability(floor.session, shock, {"U3"});
    floor.now += 10h;
    CHECK_THROWS_WITH(end_reliability(floor.session, shock, {}, {}), Contains("cycles"));
    CHECK_THROWS_WITH(end_reliability(floor.session, shock, {}, 11), Contains("hours have passed"));
    end_reliability(floor.session, shock, {}, 10);
    floor.now += 4h;
    function_test("U3", {{a_major}});
    CHECK(state() == TrialState::failed);
    CHECK(tally_of(floor.lot("L-1")).failed == 1);
}

TEST_CASE("a returned unit is under warranty for one year from its shipment") {
    Floor floor;
    floor.decide("L-1");
    ship_serials(floor, "L-1", {"U1", "X7"});
    const auto back = [&](const ReturnRequest& request) {
        return take_return(floor.session, request).last<Return>()->under_warranty;
    };
    CHECK_THROWS_WITH(back({.serial = "U1", .date = "2026-01-01"}), Contains("before it shipped"));
    CHECK(back({.serial = "u1", .date = "2027-03-04"}));
    CHECK_FALSE(back({.serial = "X7", .date = "2027-03-06"}));
    CHECK_THROWS_AS(back({.serial = "U2"}), NotFound);
    floor.ship("L-1", 10);
    floor.ship("L-1", 10);
    CHECK_THROWS_WITH(back({.serial = "U2"}), Contains("any of L-1/2, L-1/3"));
    CHECK(back({.serial = "U2", .shipment = "L-1/3"}));
}
