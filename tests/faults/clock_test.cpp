#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "station/files/text_file.hpp"
#include "station/workflows/clock.hpp"
#include "tests/faults/jobs.hpp"
#include "tests/support/floor.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using namespace std::chrono_literals;
using Catch::Contains;

namespace {

const auto today = lots::from_utc_text("2030-06-01T12:00:00Z");
const auto long_ago = lots::from_utc_text("2001-01-01T00:00:00Z");

struct Clocked {
    [[nodiscard]] Outcome at(lots::Time time, const CommandLine& arguments) const {
        return scratch.run(at_time(time, station(arguments)));
    }
    void must(lots::Time time, const CommandLine& arguments) const { REQUIRE(at(time, arguments).exit_code == 0); }

    Scratch scratch;
};

}  // namespace

TEST_CASE_METHOD(Clocked, "with the clock set back inspection goes on with a warning and in its true order") {
    write_file(scratch / "first.csv", results_csv(1, 8, {{3, a_major}}));
    write_file(scratch / "again.csv", results_csv(3, 3));
    must(today, {"lot", "open", "L", "--module", "TINY", "--size", "8"});
    CHECK(at(today - 2min, {"lot", "record", "L", "first.csv"}).err.empty());
    const auto retest = at(long_ago, {"lot", "record", "L", "again.csv", "--retest"});
    CHECK_THAT(retest.err, Contains("clock has been set back") && Contains("2030-06-01") && Contains("2001-01-01"));

    // By its date the pass came first, but the failure did, and counts.
    const auto closed = at(long_ago, {"lot", "close", "L", "--json"});
    CHECK(closed.exit_code == 1);
    CHECK(closed.json()["state"] == "rejected");
    CHECK(closed.json().contains("clock_warning"));
    must(long_ago, {"audit", "verify"});
    CHECK(at(today + 1min, {"prune"}).err.empty());
}

TEST_CASE_METHOD(Clocked, "a clock that is set back dates no warranty and no time in a chamber") {
    write_file(scratch / "results.csv", results_csv(1, 8));
    must(today, {"lot", "open", "L", "--module", "TINY", "--size", "8"});
    must(today, {"lot", "record", "L", "results.csv"});
    must(today, {"lot", "close", "L"});

    // Once the clock was right again, 120 hours would seem to have passed at once.
    CHECK(at(today - 200h, {"reliability", "start", "L", "--test", "1", "--serial", "U1"}).refused_for("set back"));
    CHECK(at(long_ago, {"ship", "L", "--customer", "Meters", "--serial", "U2"}).refused_for("give --date"));
    must(long_ago, {"ship", "L", "--customer", "Meters", "--serial", "U2", "--date", "2030-06-01"});
    CHECK(at(today, {"history", "--json"}).json()["shipments"][0]["warranty_end"] == "2031-06-01");

    const auto later = today + std::chrono::days(400);
    must(later, {"settings", "plant", "Example Plant"});
    CHECK(at(today + 24h, {"return", "U2"}).refused_for("set back"));
    must(later, {"return", "U2"});
    CHECK(at(later, {"history", "--json"}).json()["returns"][0]["under_warranty"] == false);
}

TEST_CASE_METHOD(Clocked, "a lot closed under a clock that was set back keeps its frames for the full time") {
    must(today, {"init", "--simulated"});
    must(today, {"lot", "open", "L", "--module", "TINY", "--size", "1"});
    must(long_ago, {"lot", "inspect", "L", "--serial", "S1", "--bench", "virtual"});
    must(long_ago, {"lot", "close", "L"});
    CHECK(at(today + std::chrono::days(89), {"prune", "--json"}).json()["dropped"] == 0);
    CHECK(at(today + std::chrono::days(91), {"prune", "--json"}).json()["dropped"] == 1);
}

TEST_CASE("a store gets over a clock that once ran ahead") {
    Floor floor;
    const auto right = std::exchange(floor.now, lots::from_utc_text("2099-01-01T00:00:00Z"));
    floor.open("L", 2000);
    floor.now = right;
    floor.record("L", 1, 999);
    CHECK(workflows::clock_warning(floor.store));
    floor.record("L", 1000, 1000);
    CHECK(!workflows::clock_warning(floor.store));
}
