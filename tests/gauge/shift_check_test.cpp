#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "db/backup.hpp"
#include "db/gauge_log.hpp"
#include "db/sql.hpp"
#include "db/trouble.hpp"
#include "fixtures/virtual/renderer.hpp"
#include "reports/sheets/grid.hpp"
#include "station/files/capture_folder.hpp"
#include "station/files/text_file.hpp"
#include "station/workflows/documents.hpp"
#include "station/workflows/settings.hpp"
#include "station/workflows/upkeep.hpp"
#include "tests/gauge/check_floor.hpp"

using namespace lcdqc;
using namespace lcdqc::gauge;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;
using namespace std::chrono_literals;
using Catch::Contains;

TEST_CASE("a check fails for a wrong verdict and for drift in lamp or focus or scale") {
    CheckFloor floor;
    const auto good = floor.test(sim::good_unit(1));
    const auto bad = floor.test(sim::faulty_unit(floor.module.glass, sim::Fault::dead_dot, 2));
    const auto check = [&](const Specimen& first, const Specimen& second, int item = 0) {
        return record_check(floor.session, floor.recipe, first, second, item).value;
    };
    CHECK(check(good, bad, 8).passed());
    CHECK(check(good, bad, 1).shortfalls == std::vector{Shortfall::bad_unit});
    CHECK(check(bad, good).shortfalls == std::vector{Shortfall::good_unit, Shortfall::bad_unit});

    auto unit = sim::good_unit(1);
    unit.circuit.supply_current_share = 5;
    const auto greedy = floor.test(unit);
    REQUIRE(greedy.judgement.verdict != Verdict::pass);
    CHECK(check(good, greedy).shortfalls == std::vector{Shortfall::bad_unit});

    unit = sim::good_unit(1);
    unit.mishaps = {.exposure_share = 0.8};
    const auto dim = check(floor.test(unit), bad);
    CHECK(dim.shortfalls == std::vector{Shortfall::lamp});
    CHECK(dim.drift.lamp.value() == Approx(-0.2).margin(0.02));

    unit.mishaps = {.defocus_px = 0.95};
    CHECK(check(floor.test(unit), bad).shortfalls == std::vector{Shortfall::focus});

    unit.mishaps = {.covered = true};
    CHECK_THROWS_WITH(check(floor.test(unit), bad), Contains("a retake is no check"));

    // The camera has slipped 1.5 % away, and its frame is as large as before.
    constexpr double further = 1.015;
    const auto& glass = floor.module.glass;
    const sim::Rig moved{.pixel_mm = CheckFloor::pixel_mm * further, .border_mm = 3};
    const cv::Size frame = floor.recipe.recipe.golden.rig.frame;
    auto images = sim::render_sequence(glass, moved, sim::good_unit(1), make_sequence(glass));
    for (auto& image : images) {
        image = image(cv::Rect(cv::Point((image.size() - frame) / 2), frame)).clone();
    }
    write_capture(floor.scratch / "moved", floor.module, {images, true});
    const auto small = check(judge_reference(floor.session, floor.recipe, floor.scratch / "moved"), bad);
    CHECK(small.shortfalls == std::vector{Shortfall::scale});
    CHECK(small.drift.scale.value() == Approx(1 / further - 1).margin(0.002));
    CHECK(db::audit(floor.store).intact());
}

TEST_CASE("a module that has never had a check is blocked only if the settings require one") {
    CheckFloor floor;
    CHECK(floor.standing().state == CheckState::none);
    CHECK_NOTHROW(floor.admit());
    set_setting(floor.session, Setting::require_checks, "Yes");
    CHECK_THROWS_WITH(floor.admit(), Contains("lcdqc check run " + character_model));
    CHECK_NOTHROW(floor.record("L-1", 1, 1));  // by eye
    floor.check();
    CHECK_NOTHROW(floor.admit());
    CHECK(check_standing(floor.store, reflective_model).blocks);
    CHECK_THROWS_WITH(set_setting(floor.session, Setting::check_hours, "0"), Contains("from 1"));
}

TEST_CASE("an overdue check blocks the camera until a new one passes or a supervisor waives it") {
    CheckFloor floor;
    set_setting(floor.session, Setting::check_hours, "8");
    floor.check();
    CHECK(floor.standing().due == floor.now + 8h);
    floor.now += 8h - 1s;
    CHECK_NOTHROW(floor.admit());
    floor.now += 1s;
    set_setting(floor.session, Setting::check_hours, "100");
    CHECK_THROWS_WITH(floor.inspect("U1"), Contains("overdue since"));
    CHECK_THROWS_AS(inspect_capture(floor.session, {"L-1", "U1"}, floor.recipe, "anywhere"), Blocked);
    floor.check();
    CHECK(floor.standing().state == CheckState::valid);

    floor.now += 100h;
    CHECK_THROWS_AS(waive_check(floor.session, character_model, "no references"), NotAllowed);
    floor.promote();
    CHECK_THROWS_WITH(waive_check(floor.session, character_model, " "), Contains("reason"));
    CHECK(waive_check(floor.session, character_model, "no references").state == CheckState::waived);
    CHECK_NOTHROW(floor.admit());
    CHECK_THROWS_WITH(waive_check(floor.session, character_model, "again"), Contains("nothing to waive"));
    floor.now += 100h;
    CHECK_THROWS_AS(floor.admit(), Blocked);
}

TEST_CASE("a failed check takes a supervisor even after a later one passes and even after a restore") {
    CheckFloor floor;
    floor.check(false);
    CHECK_THROWS_WITH(floor.admit(), Contains("lamp has drifted by -30.0 %") && Contains("check waive"));
    floor.check();
    floor.promote();
    db::back_up(floor.store, floor.scratch / "copy.db");
    const auto station = floor.store.station();
    restore(floor.session, floor.scratch / "copy.db", "");
    REQUIRE(floor.store.station() != station);
    CHECK_THROWS_WITH(floor.admit(), Contains("A later one passed"));
    waive_check(floor.session, character_model, "the lamp is replaced");
    CHECK_NOTHROW(floor.admit());
    floor.check();
    CHECK(floor.standing().state == CheckState::valid);
}

TEST_CASE("setting the clock back makes no overdue check fresh") {
    CheckFloor floor;
    floor.check();
    const auto checked = floor.now;
    SECTION("once a test has been refused") {
        floor.now += 13h;
        CHECK_THROWS_AS(floor.admit(), Blocked);
        const auto events = floor.store.event_count();
        CHECK_THROWS_AS(floor.admit(), Blocked);
        CHECK(floor.store.event_count() == events);
        floor.now = checked + 1h;
    }
    SECTION("once anything has been logged later") {
        floor.now += 11h;
        floor.open("L-2");
        floor.now = checked + 1h;
        floor.open("L-3");
    }
    SECTION("when it is before the check") {
        floor.now -= 1h;
    }
    CHECK_THROWS_WITH(floor.admit(), Contains("the clock has been set back"));
    floor.check();
    CHECK_NOTHROW(floor.admit());
}

TEST_CASE("the time since the computer started ages a check whatever the clock says") {
    const lots::Time at = lots::from_utc_text("2026-03-04T12:00:00Z");
    const CheckHistory history{.check = {{.at = at, .value = {.term = {12, {"boot", 1000}}}}}, .latest = at};
    const auto state = [&](const Uptime& uptime) { return standing_of("M", history, {12}, at + 1h, uptime).state; };
    CHECK(state({"boot", 1000 + 12 * 3600 - 1}) == CheckState::valid);
    CHECK(state({"boot", 1000 + 12 * 3600}) == CheckState::overdue);
    CHECK(state({"another", 60}) == CheckState::valid);
    CHECK(state({"another", 12 * 3600}) == CheckState::overdue);
}

TEST_CASE("another station's check neither lifts a block nor makes one") {
    CheckFloor here;
    CheckFloor there;
    const bool passes = GENERATE(true, false);
    here.check(!passes);
    there.now += 1000h;
    there.check(passes);
    db::Transaction transaction(here.store);
    db::for_each_row(there.store.connection(), db::select_events + "ORDER BY position",
                     [&](const SQLite::Statement& row) { here.store.adopt(db::event_at(row)); });
    here.store.connection().run("INSERT INTO plant_chains VALUES (?, 'there', 0, 0, 1)", there.store.station());
    transaction.commit();
    CHECK(here.standing().state == (passes ? CheckState::failed : CheckState::valid));
    CHECK(db::read_checks(here.store, {}).size() == 1);
}

TEST_CASE("a lot's report names what its tests ran under and a check that failed after them") {
    CheckFloor floor;
    const auto report = [&](Format format) { return lot_report(floor.store, "L-1", {format}); };
    floor.inspect("U1");
    CHECK_THAT(report(Format::csv), Contains("no start-of-shift check and no gauge study"));
    const auto first = floor.check();
    CHECK(floor.inspect("U2").test->warrant.check == first);
    const auto failed = floor.check(false);
    floor.promote();
    const auto waiver = waive_check(floor.session, character_model, "spare lamp on order").history.waiver->id;
    floor.inspect("U3");

    const auto facts = nlohmann::json::parse(report(Format::json))["qualification"];
    CHECK(facts["tests_without_check"] == 1);
    CHECK(facts["tests_without_study"] == 3);
    CHECK(facts["checks"][0]["id"] == first);
    CHECK(facts["checks"][1]["passed"] == false);
    CHECK(facts["waivers"][0]["id"] == waiver);
    CHECK(facts["failed_next"][0]["id"] == failed);
    CHECK(facts["failed_next"][0]["tests"] == 1);
    write_file(floor.scratch / "r.pdf", report(Format::pdf));
    CHECK_THAT(floor.scratch.run({"pdftotext", "r.pdf", "-"}).out, Contains(first) && Contains(waiver) &&
                                                                       Contains("spare lamp on order") &&
                                                                       Contains("followed by a failed check"));
    bool in_xlsx = false;
    reports::read_xlsx(report(Format::xlsx), [&] {
        return [&](int /*row*/, const std::vector<std::string>& cells) {
            in_xlsx = in_xlsx || std::ranges::count(cells, first) > 0;
            return true;
        };
    });
    CHECK(in_xlsx);
}

TEST_CASE("the command line checks from capture folders and refuses a blocked lot") {
    CheckFloor floor;
    write_file(floor.scratch / "golden", floor.golden);
    for (const auto& [folder, unit] :
         {std::pair("good", sim::good_unit(4)),
          std::pair("bad", sim::faulty_unit(floor.module.glass, sim::Fault::open_row, 5)),
          std::pair("dark", sim::faulty_unit(floor.module.glass, sim::Fault::covered, 5))}) {
        floor.bench.simulation->seat(unit);
        write_capture(floor.scratch / folder, floor.module,
                      capture(floor.bench, floor.module, make_sequence(floor.module.glass)));
    }
    const auto run = [&](const std::string& bad, std::vector<std::string> more = {}) {
        more.insert(more.begin(),
                    {"check", "run", character_model, "--json", "--good-capture", "good", "--bad-capture", bad});
        return floor.lcdqc(more);
    };
    CHECK(run("bad").refused_for("--golden"));
    CHECK(run("bad", {"--golden", "golden", "--item", "5"}).refused_for("no item 5"));
    CHECK(run("dark", {"--golden", "golden"}).exit_code == 3);
    CHECK(floor.standing().state == CheckState::none);
    CHECK(run("bad", {"--golden", "golden", "--item", "12"}).json()["state"] == "valid");
    CHECK(run("bad").refused_for("the pictures of the last check"));
    floor.bench.simulation->seat(sim::good_unit(6));
    write_capture(floor.scratch / "good", floor.module,
                  capture(floor.bench, floor.module, make_sequence(floor.module.glass)));
    CHECK(run("good").exit_code == 1);
    CHECK(floor.lcdqc({"lot", "inspect", "L-1", "--captures", "good", "--golden", "golden"}).refused_for("supervisor"));
    CHECK(floor.lcdqc({"lot", "inspect", "L-1", "--bench", "virtual"}, "U1\nU2\n").refused_for("supervisor"));
    CHECK(floor.lcdqc({"check", "status", character_model}).exit_code == 1);
    floor.promote();
    CHECK(floor.lcdqc({"check", "waive", character_model, "--reason", "wrong unit"}).exit_code == 0);
    CHECK(floor.lcdqc({"lot", "inspect", "L-1", "--captures", "good", "--golden", "golden"}).exit_code == 0);
    const auto listed = floor.lcdqc({"check", "list", "--json"}).json();
    CHECK(listed["checks"][1]["shortfalls"] == nlohmann::json{"bad-unit"});
    CHECK(listed["waivers"][0]["reason"] == "wrong unit");
}

TEST_CASE("a check that was changed in the store is neither listed nor named in a report") {
    CheckFloor floor;
    const auto id = floor.check(false);
    floor.store.connection().exec("UPDATE events SET type = 'check.passed' WHERE type = 'check.failed'");
    CHECK_THROWS_AS(db::find_check(floor.store, id), db::Damaged);
    CHECK_THROWS_AS(db::read_checks(floor.store, {}), db::Damaged);
    CHECK_THROWS_AS(floor.standing(), db::Damaged);
}
