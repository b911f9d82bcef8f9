#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "db/lot_log.hpp"
#include "fixtures/virtual/planting.hpp"
#include "inspection/lots/coverage.hpp"
#include "inspection/lots/decision.hpp"
#include "inspection/vision/golden_format.hpp"
#include "station/bench/open_bench.hpp"
#include "station/cycle/cycle.hpp"
#include "station/files/text_file.hpp"
#include "station/workflows/documents.hpp"
#include "station/workflows/inspecting.hpp"
#include "station/workflows/upkeep.hpp"
#include "tests/support/floor.hpp"

using namespace lcdqc;
using namespace lcdqc::lots;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;
using Catch::Contains;
using sim::Fault;
namespace fs = std::filesystem;

namespace {

/// A floor with a virtual bench, whose coarse camera is quick to render.
struct BenchFloor : Floor {
    explicit BenchFloor(db::Reality reality = db::Reality::simulated) : Floor(reality) {}

    void seat(std::optional<Fault> fault) {
        ++seed;
        bench.simulation->seat(fault ? sim::faulty_unit(module.glass, *fault, seed) : sim::good_unit(seed));
    }

    Tested test(const std::string& serial, std::optional<Fault> fault = {}, Occasion occasion = Occasion::first) {
        seat(fault);
        return inspect_on_bench(session, {"L-1", serial, occasion}, recipe_for(store, lot("L-1"), golden), bench);
    }

    void photograph(const std::string& folder, std::optional<Fault> fault, bool simulated) {
        seat(fault);
        write_capture(scratch / folder, module,
                      {capture(bench, module, make_sequence(module.glass)).images, simulated});
    }

    const Module& module = module_named(character_model);
    Bench bench = virtual_bench(module, {.pixel_mm = 0.04});
    std::string golden = golden_to_text(teach_on_bench(bench, module, testing::standard_of(character_model)));
    unsigned seed = 0;
};

}  // namespace

TEST_CASE("a retake or an aborted test is logged and counts for nothing") {
    BenchFloor floor;
    floor.open("L-1", 1);
    CHECK(floor.test("U1", Fault::covered).test->judgement.verdict == Verdict::retake);
    *floor.bench.abort = true;
    CHECK_THROWS_AS(floor.test("U1"), Aborted);
    *floor.bench.abort = false;
    CHECK(floor.lot("L-1").last<UnitTest>()->aborted);
    CHECK_THROWS_WITH(close_lot(floor.session, "L-1"), Contains("0 of 1"));
    CHECK(floor.test(" U1\r\n").lot.all<UnitTest>().size() == 3);
    CHECK(close_lot(floor.session, "L-1").state() == State::accepted);
}

TEST_CASE("lint may be wiped off once and the checklist has the last word on what the camera cannot see") {
    BenchFloor floor;
    floor.open("L-1");
    floor.test("U1", Fault::dark_spot);
    floor.test("U2", Fault::dead_dot);
    CHECK_THROWS_WITH(floor.test("U2", {}, Occasion::cleaned), Contains("spots, bubbles or lines alone"));
    const auto lot = floor.test("U1", {}, Occasion::cleaned).lot;
    CHECK(tally_of(lot).minor.serials == std::vector<std::string>{"U2"});
    CHECK_THROWS_WITH(floor.test("U1", {}, Occasion::cleaned), Contains("only once"));
    for (const auto& test : lot.all<UnitTest>()) {
        CHECK(floor.store.evidence().get(test->view));
    }
    CHECK_THAT(lot_report(floor.store, "L-1", {Format::csv}),
               Contains("before cleaning") && Contains("5 Position of parts,Major,–,–,2,no by-eye"));

    record_checklist(floor.session, "L-1", {"u1"}, {{"19"}, "too long"});
    const auto checked = record_checklist(floor.session, "L-1", {}, {});
    CHECK(tally_of(checked).major.serials == std::vector<std::string>{"U1"});
    const auto legibility = coverage_of(Units(checked), workflows::standard_of(checked)).back();
    CHECK((legibility.by_person == 2 && legibility.not_judged == 0));
}

TEST_CASE("a marginal finding that nobody confirmed is listed and holds up nothing") {
    Floor floor;
    const auto lot = floor.open("L-1", 1);
    db::Transaction transaction(floor.store);
    db::record(
        floor.store, "Mei", lot.id(),
        UnitTest{.serial = "U1", .judgement = {Verdict::pass, {{.item = 1, .rejects = false, .marginal = true}}}});
    transaction.commit();
    CHECK(close_lot(floor.session, "L-1").state() == State::accepted);
    CHECK_THAT(lot_report(floor.store, "L-1", {Format::csv}), Contains("nobody confirmed: U1"));
    confirm_marginal(floor.session, "L-1", "U1");
    CHECK_THAT(lot_report(floor.store, "L-1", {Format::csv}),
               !Contains("nobody confirmed") && Contains("confirmed by Mei"));
}

TEST_CASE("kept frames are judged again by today's limits and only passed units lose theirs") {
    BenchFloor floor;
    floor.open("L-1", 2);
    floor.test("U1");
    floor.test("U2", Fault::crosstalk);
    close_lot(floor.session, "L-1");
    const auto head = floor.store.head();
    CHECK(floor.lcdqc({"rejudge", "L-1"}).exit_code == 0);
    auto lenient = floor.catalog.standard("COB").toml;
    lenient.replace(lenient.find("crosstalk_percent = 5"), 21, "crosstalk_percent = 50");
    write_file(floor.scratch / "catalog/COB.toml", lenient);
    const auto today = Catalog::load(floor.scratch / "catalog");
    const auto again = rejudge(floor.store, today, "L-1", "U2").at(0);
    CHECK((again.recorded == Verdict::minor && again.now->verdict == Verdict::pass));
    CHECK(floor.store.head() == head);

    set_setting(floor.session, Setting::keep_frames_days, "7");
    floor.now += std::chrono::days(6);
    CHECK(prune_frames(floor.session) == 0);
    floor.now += std::chrono::days(1);
    CHECK(prune_frames(floor.session) == 1);
    const auto pruned = rejudge(floor.store, today, "L-1", {});
    CHECK((!pruned.at(0).now && pruned.at(1).now));
    CHECK(db::audit(floor.store).intact());
    fs::remove(floor.store.evidence().path_of(floor.lot("L-1").last<UnitTest>()->frames.at("bare")));
    CHECK_FALSE(db::audit(floor.store).intact());
}

TEST_CASE("a real store takes real captures and refuses the virtual bench and bad frames") {
    BenchFloor floor(db::Reality::real);
    floor.photograph("good", {}, false);
    floor.photograph("SN-7", Fault::open_column, false);
    floor.photograph("virtual", {}, true);
    write_file(floor.scratch / "virtual.golden", floor.golden);
    REQUIRE(floor.lcdqc({"golden", character_model, "good", "--out", "g.golden"}).exit_code == 0);
    floor.open("L-1");
    const auto head = floor.store.head();
    const auto inspect = [&](std::vector<std::string> words) {
        words.insert(words.begin(), {"lot", "inspect", "L-1"});
        return floor.lcdqc(words);
    };
    CHECK(inspect({"--captures", "good"}).refused_for("--golden"));
    CHECK(inspect({"--captures", "good", "--golden", "virtual.golden"}).refused_for("simulated"));
    CHECK(inspect({"--captures", "virtual", "--golden", "g.golden"}).refused_for("simulated"));
    CHECK(inspect({"--serial", "U1", "--bench", "virtual"}).refused_for("simulated"));
    CHECK(inspect({"--captures", "good", "--golden", "g.golden", "--serial", " "}).refused_for("blank"));
    CHECK(floor.lcdqc({"lot", "open", "L-2", "--module", grey_model, "--size", "9", "--golden", "g.golden"})
              .refused_for(character_model));
    fs::resize_file(floor.scratch / "virtual/checker.jpg", 5000);
    CHECK(inspect({"--captures", "virtual", "--golden", "g.golden"}).refused_for("checker"));
    CHECK(floor.store.head() == head);

    CHECK(inspect({"--captures", "good", "--golden", "g.golden", "--unlabelled", "--json"}).json()["serial"] == "#1");
    fs::remove(floor.scratch / "g.golden");
    CHECK(inspect({"--captures", "SN-7/"}).exit_code == 1);
    CHECK(inspect({"--captures", "good", "--serial", "sn-7"}).refused_for("repeated"));
    CHECK(floor.store.evidence().get(floor.lot("L-1").last<UnitTest>()->frames.at("bare")) ==
          read_file(floor.scratch / "SN-7/bare.jpg", 10 * megabyte));
    CHECK(floor.lcdqc({"lot", "close", "L-1"}).exit_code == 1);
    REQUIRE(floor.lcdqc({"report", "L-1", "--out", "r.pdf"}).exit_code == 0);
    CHECK_THAT(floor.scratch.run({"pdftotext", "r.pdf", "-"}).out, Contains("Item 12 Broken line") &&
                                                                       Contains("no readings from the fixture") &&
                                                                       Contains("Where the defects fell"));
    CHECK_THAT(floor.scratch.run({"pdfimages", "-list", "r.pdf"}).out, Contains("jpeg"));
}

TEST_CASE("scanned units are stored one by one and the lot resumes") {
    Floor floor(db::Reality::simulated);
    floor.open("L-1", 2);
    const std::vector<std::string> inspect{"lot", "inspect", "L-1", "--bench", "virtual", "--json"};
    const auto first = floor.lcdqc(inspect, "A1\r\n \na1\n");
    CHECK_THAT(first.err, Contains("blank") && Contains("repeated"));
    CHECK(first.json()["lot"]["inspected"] == 1);
    const auto second = floor.lcdqc(inspect, "A2\nA3\n");
    CHECK(second.exit_code == 0);
    CHECK(second.json()["lot"]["inspected"] == 2);
    CHECK(second.json()["simulated"] == true);
    CHECK(floor.lot("L-1").last<UnitTest>()->judgement.electrical.at(0).second.value > 0);
}

TEST_CASE("the demo finds what was planted and tells of a supplier who slips and recovers") {
    const Scratch scratch;
    db::Store::open_or_create(scratch / "real/demo.db", db::Reality::real, "Mei");
    CHECK(scratch.lcdqc({"demo", "--out", "real"}).refused_for("real records"));
    db::Store::open_or_create(scratch / "lcdqc-demo/demo.db", db::Reality::simulated, "Mei");
    const auto outcome = scratch.lcdqc({"demo", "--json"});
    REQUIRE(outcome.exit_code == 0);
    const auto demo = outcome.json();
    std::string severities;
    for (const auto& lot : demo["earlier"]) {
        severities += lot["minor"]["severity"].get<std::string>().front();
    }
    CHECK(severities == "nnnnnttttt");
    CHECK(demo["minor"]["severity"] == "normal");

    const auto store = db::Store::open(scratch / "lcdqc-demo/demo.db");
    const auto lot = find_lot(store, demo["lot"]);
    for (const auto& unit : Units(lot)) {
        CAPTURE(unit.serial);
        CHECK((unit.counted.verdict != Verdict::pass) ==
              (demo["planted"].dump().find(unit.serial) != std::string::npos));
    }
    CHECK(db::audit(store).intact());
    const auto warrant = lot.last<UnitTest>()->warrant;
    REQUIRE_FALSE((warrant.check.empty() || warrant.study.empty()));
    CHECK_THAT(scratch.run({"pdftotext", "lcdqc-demo/report.pdf", "-"}).out,
               Contains("SIMULATED") && Contains(store.head().hash) && Contains(warrant.check) &&
                   Contains(warrant.study) && Contains("conditional"));
}
