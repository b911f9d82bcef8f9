#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <random>

#include "db/lot_log.hpp"
#include "inspection/lots/units.hpp"
#include "tests/plant/works.hpp"

using namespace lcdqc;
using namespace lcdqc::lots;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;
using db::plant::Rows;

namespace {

/// Entries of every kind that bears on a verdict, in any order, some of them voided.
void scribble(Station& station, const std::string& lot_id, std::mt19937& random) {
    const auto pick = [&](auto... choices) { return std::array{choices...}.at(random() % sizeof...(choices)); };
    db::Transaction transaction(station.store);
    for (int entry = 0; entry < 600; ++entry) {
        const auto serial = fmt::format("{}{}", pick("u", "U"), random() % 150);
        const auto verdict = pick(Verdict::pass, Verdict::pass, Verdict::minor, Verdict::major);
        const auto occasion = pick(Occasion::first, Occasion::first, Occasion::cleaned, Occasion::retest);
        const std::vector<Defect> all{{a_minor, Level::minor}, {a_major, Level::major}};
        const Fact test =
            UnitTest{.serial = serial, .occasion = occasion, .judgement = {pick(verdict, verdict, Verdict::retake)}};
        const Fact check =
            EyeCheck{{serial, fmt::format("U{}", random() % 150)}, {all.begin(), all.begin() + random() % 3}};
        const auto fact = pick(test, test, test, check, check, Fact(Override{serial, verdict}), Fact(Repair{serial}));
        const auto id = db::record(station.store, "Mei", lot_id, fact);
        if (random() % 10 == 0) {
            db::record(station.store, "Mei", lot_id, Voiding{id});
        }
    }
    transaction.commit();
}

}  // namespace

TEST_CASE_METHOD(Works, "the view of units gives the verdicts that the station counts") {
    sync();
    std::mt19937 random(7);
    const auto id = one.open("L-1").id();
    scribble(one, id, random);
    hand_over(one.session, one.url, "L-1", "bench2", "");
    two.sync();
    scribble(two, id, random);
    two.sync();

    const auto lot = two.lot("L-1");
    Rows counted;
    for (const auto& unit : Units(lot)) {
        counted.push_back({unit.serial, std::string(name_of(unit.counted.verdict)), std::to_string(unit.tests.size())});
    }
    // No station lets a unit be cleaned before its first test.
    std::erase_if(counted, [](const auto& row) { return row[0].empty(); });
    auto shown = server.query("SELECT serial, verdict, tests FROM lcdqc.units WHERE lot = 'L-1'");
    std::ranges::sort(counted);
    std::ranges::sort(shown);
    REQUIRE(counted.size() > 50);
    CHECK(shown == counted);
}

TEST_CASE_METHOD(Works, "a dashboard's role reads lots and findings and shipments and nothing under them") {
    one.promote();
    one.decide("L-1", {{40, a_minor}});
    one.ship("L-1", 100);
    const auto mistaken = one.ship("L-1", 7).last<Shipment>().entry->id;
    void_entry(one.session, "L-1", mistaken, "typed twice");
    one.decide("L-2", {{3, a_major}}, "瑞光");
    rule_on_lot(one.session, "L-2", Act::release, "concession");
    one.decide("L-3");
    rule_on_lot(one.session, "L-3", Act::reopen, "look again");
    const auto test = one.photograph("L-3", "S1", Verdict::minor);
    one.sync();

    db::plant::Postgres dashboard{db::plant::Address(server.admin())};
    dashboard.run(
        "CREATE ROLE dashboard; GRANT USAGE ON SCHEMA lcdqc TO dashboard; "
        "GRANT SELECT ON ALL TABLES IN SCHEMA lcdqc TO dashboard; SET ROLE dashboard");
    CHECK(dashboard.query(
              "SELECT lot, supplier, state, inspected, failed, shipped, station FROM lcdqc.lots ORDER BY lot") ==
          Rows{{"L-1", "Acme", "accepted", "80", "1", "100", "bench1"},
               {"L-2", "瑞光", "released", "80", "1", "0", "bench1"},
               {"L-3", "Acme", "open", "", "", "0", "bench1"}});
    CHECK(dashboard.query(
              "SELECT lot, serial, judged_by, item, class, measured, picture FROM lcdqc.findings ORDER BY lot") ==
          Rows{{"L-1", "U40", "person", a_minor, "minor", "", ""},
               {"L-2", "U3", "person", a_major, "major", "", ""},
               {"L-3", "S1", "camera", "1", "minor", "0.41", test.crops[0]}});
    CHECK(dashboard.query("SELECT lot, number, customer, quantity, warranty_end FROM lcdqc.shipments") ==
          Rows{{"L-1", "1", "Meters", "100", one.lot("L-1").last<Shipment>()->warranty_end}});
    CHECK(dashboard.query("SELECT count(*) FROM lcdqc.units") == Rows{{"241"}});
    CHECK_THROWS_WITH(dashboard.query("SELECT FROM lcdqc_log.events"), Catch::Contains("permission denied"));
}
