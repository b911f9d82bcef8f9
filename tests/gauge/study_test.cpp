#include <catch2/catch.hpp>
#include <iostream>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "db/gauge_log.hpp"
#include "fixtures/virtual/palette.hpp"
#include "inspection/gauge/analysis.hpp"
#include "inspection/gauge/stored_json.hpp"
#include "inspection/standard/assess.hpp"
#include "inspection/vision/image/linear_light.hpp"
#include "reports/sheets/reference_sheet.hpp"
#include "station/cli/references.hpp"
#include "station/files/capture_folder.hpp"
#include "station/files/text_file.hpp"
#include "station/workflows/documents.hpp"
#include "station/workflows/virtual_study.hpp"
#include "tests/gauge/check_floor.hpp"

using namespace lcdqc;
using namespace lcdqc::gauge;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;
using Catch::Contains;
using nlohmann::json;

TEST_CASE("a sheet of references is read as people type it and a bad row is refused by its number") {
    const auto read = [](const std::string& csv) { return reports::read_references({"refs.csv", csv}); };
    const auto rows = read(
        "Serial;Result;Item;Spot (mm);Line length, mm;Line width, mm;Uniformity %\n"
        "R1;OK;;0,21 mm;-;;88 %\nR2;NG;#3;;3,5;0,04;\nR3;不合格;;0;;;\n");
    REQUIRE(rows.size() == 3);
    CHECK(rows[0].unit.known == Values{{Quantity::spot, 0.21}, {Quantity::uniformity, 88}});
    CHECK(rows[1].unit.known == Values{{Quantity::line_length, 3.5}, {Quantity::line_width, 0.04}});
    CHECK(rows[1].unit.item == 3);
    CHECK((!rows[2].unit.good && rows[2].unit.known.empty()));
    CHECK_THROWS_WITH(read("serial,result,spot_mm\nR1,fail,350\n"), Contains("row 2") && Contains("\"350\""));
    CHECK_THROWS_WITH(read("serial,result,spot_mm\nR1,fail,nan\n"), Contains("row 2"));
    CHECK_THROWS_WITH(read("serial,result,width\nR1,fail,0.06\n"), Contains("both its length and its width"));
    CHECK_THROWS_WITH(read("serial,result,item\nR1,pass,3\n"), Contains("it passes"));
    CHECK_THROWS_WITH(read("serial,result\nR1,pass\nr1,fail\n"), Contains("repeated"));
}

TEST_CASE("a reference is marginal only where an error could turn its verdict") {
    const auto marginal = [](const Values& known) {
        return is_marginal(readings_of(known), {0.009, 0.07, 0.003}, module_named(character_model).glass,
                           testing::standard_of(character_model));
    };
    CHECK(marginal({{Quantity::spot, 0.305}}));
    CHECK_FALSE(marginal({{Quantity::spot, 0.31}}));
    CHECK_FALSE(marginal({{Quantity::spot, 0.25}}));
    CHECK(marginal({{Quantity::line_length, 4}, {Quantity::line_width, 0.032}}));
    CHECK_FALSE(marginal({{Quantity::line_length, 2}, {Quantity::line_width, 0.032}}));
    CHECK(marginal({{Quantity::uniformity, 71}}));
    CHECK_FALSE(marginal({}));
}

TEST_CASE("the virtual bench draws sizes on the right side of each limit and right up to it") {
    const CheckFloor floor;
    const auto& recipe = floor.recipe.recipe;
    double largest_good = 0;
    double smallest_bad = 1;
    std::set<int> items;
    for (const auto& [reference, unit] : draw_references(recipe, 900, 900, 5)) {
        items.insert(reference.item);
        if (!reference.known.empty()) {
            CAPTURE(reference.note);
            const auto verdict = assess(readings_of(reference.known), recipe.module.glass, recipe.standard).verdict;
            REQUIRE((verdict == Verdict::pass) == reference.good);
        }
        if (reference.known.contains(Quantity::spot)) {
            const double mm = (unit.marks.spots.at(0).across_mm + unit.marks.spots.at(0).down_mm) / 2;
            largest_good = std::max(largest_good, reference.good ? mm : 0);
            smallest_bad = std::min(smallest_bad, reference.good ? 1 : mm);
        }
    }
    CHECK(largest_good == Approx(0.295).margin(0.005));
    CHECK(smallest_bad == Approx(0.305).margin(0.005));
    CHECK(items == std::set{0, 1, 2, 3, 4, 7, 13, 15, 17, 18});
}

TEST_CASE("a good virtual unit is within the limits on colour by the lamp and by its backlight") {
    const CheckFloor floor;
    auto recipe = floor.recipe.recipe;
    recipe.module = module_named(testing::grey_model);
    const auto typical = sim::palette_of(recipe.module.glass, {}, {});
    double largest_uv = 0;
    for (const auto& drawn : draw_references(recipe, 3000, 0, 5)) {
        const auto palette = sim::palette_of(recipe.module.glass, {}, drawn.unit.lighting);
        for (const auto light : {&sim::Palette::lamp, &sim::Palette::backlight}) {
            largest_uv = std::max(largest_uv, cv::norm(chromaticity((palette.*light).undriven) -
                                                       chromaticity((typical.*light).undriven)));
        }
    }
    CHECK(largest_uv == Approx(0.00595).margin(0.00005));
}

TEST_CASE("a study on the bench seats each unit once a round and asks again after a retake") {
    CheckFloor floor;
    const StudyPlan plan{{{"G"}, {"B", false, 12}, {"mislabelled", false}}, {"Mei", "Jun"}, 2, 7};
    std::vector<Turn> turns;
    const auto seat = [&](const Turn& turn) {
        turns.push_back(turn);
        const auto seed = static_cast<unsigned>(turns.size());
        auto unit =
            turn.reference == 1 ? sim::faulty_unit(floor.module.glass, sim::Fault::open_row, 1) : sim::good_unit(1);
        unit.seed = seed;
        unit.mishaps.covered = seed == 5;
        floor.bench.simulation->seat(unit);
    };
    const auto study = study_on_bench(floor.session, floor.recipe, plan, floor.bench, seat);
    REQUIRE(turns.size() == 13);
    CHECK(turns[5].reference == turns[4].reference);
    CHECK_THAT(turns[5].retake_reason, Contains("uncover"));
    turns.erase(turns.begin() + 4);
    std::set<std::vector<int>> orders;
    for (std::size_t first = 0; first < turns.size(); first += 3) {
        const std::vector order{turns[first].reference, turns[first + 1].reference, turns[first + 2].reference};
        CHECK(std::set(order.begin(), order.end()).size() == 3);
        CHECK(turns[first].by == static_cast<int>(first / 3 % 2));
        orders.insert(order);
    }
    CHECK(orders.size() > 1);
    const auto analysis = analyse(study);
    CHECK(analysis.retakes.count == 1);
    CHECK(analysis.all.misses.share() == 0.5);
    CHECK(analysis.all.false_alarms.count == 0);
    CHECK(study.outcome == gauge::Outcome::failed);
    CHECK(study.not_judged == std::vector{1, 2, 3});

    const auto id = record_study(floor.session, floor.recipe, study).id;
    CHECK(stored_json(db::find_study(floor.store, id).value().value) == stored_json(study));
    CHECK(floor.inspect("U1").test->warrant.study == id);
    CHECK_THAT(lot_report(floor.store, "L-1", {Format::csv}), Contains(id) && Contains("gauge study that failed"));
    for (const auto& [language, words] : {std::pair(reports::Language::english, "Outside its limit: Miss rate"),
                                          std::pair(reports::Language::chinese, "漏判率")}) {
        write_file(floor.scratch / "s.pdf", study_report(floor.store, id, {Format::pdf, language}));
        CHECK_THAT(floor.scratch.run({"pdftotext", "s.pdf", "-"}).out, Contains(words) && Contains("mislabelled"));
    }
    CHECK(db::audit(floor.store).intact());
}

TEST_CASE("a study that is interrupted or has no bad unit leaves nothing in the log") {
    CheckFloor floor;
    const auto events = floor.store.event_count();
    const auto run = [&](const StudyPlan& plan) {
        study_on_bench(floor.session, floor.recipe, plan, floor.bench,
                       [&](const Turn& turn) { *floor.bench.abort = turn.done == 1; });
    };
    CHECK_THROWS_AS(run({{{"G"}, {"B", false}}}), Aborted);
    CHECK_THROWS_WITH(run({{{"G"}, {"H"}}}), Contains("both good and bad"));
    CHECK_THROWS_WITH(run({{{"G"}, {"B", false}}, {"Mei", "MEI"}}), Contains("twice"));
    CHECK(floor.store.event_count() == events);
}

TEST_CASE("the operator is asked again after scanning the wrong unit and the end of input interrupts") {
    std::istringstream typed("R-2\n r-1\r\n\nR-9\n");
    auto* const keyboard = std::cin.rdbuf(typed.rdbuf());
    CHECK_NOTHROW(await_seating({}, "Seat R-1", "R-1"));
    CHECK_NOTHROW(await_seating({}, "Seat R-2", "R-2"));
    CHECK_THROWS_AS(await_seating({}, "Seat R-3", "R-3"), Aborted);
    std::cin.rdbuf(keyboard);
}

TEST_CASE("the command line studies capture folders and refuses too few or copied ones") {
    CheckFloor floor;
    const auto& scratch = floor.scratch;
    auto take = [&, seed = 0U](const std::string& folder, std::optional<sim::Fault> fault) mutable {
        auto unit = fault ? sim::faulty_unit(floor.module.glass, *fault, 1) : sim::good_unit(2);
        unit.seed = ++seed;
        floor.bench.simulation->seat(unit);
        write_capture(scratch / folder, floor.module,
                      capture(floor.bench, floor.module, make_sequence(floor.module.glass)));
    };
    const auto qualify = [&] {
        return floor.lcdqc({"qualify", character_model, "--references", "refs.csv", "--captures", "caps", "--golden",
                            "golden", "--out", "study.xlsx", "--json"});
    };
    write_file(scratch / "golden", floor.golden);
    write_file(scratch / "refs.csv", "serial,result,item\nR1,pass,\nR2,fail,8\n");
    take("caps/r1/1", {});
    take("caps/r1/2", {});
    CHECK(qualify().refused_for("no folder R2"));
    take("caps/R2/1", sim::Fault::dead_dot);
    take("caps/R2/2", sim::Fault::covered);
    CHECK(qualify().refused_for("1 captures that are no retake"));
    std::filesystem::copy(scratch / "caps/R2/1", scratch / "caps/R2/3");
    CHECK(qualify().refused_for("the same pictures"));
    CHECK(floor.lcdqc({"study", "list", "--json"}).json()["studies"].empty());
    std::filesystem::remove_all(scratch / "caps/R2/3");
    take("caps/R2/3", sim::Fault::dead_dot);

    const auto outcome = qualify();
    CHECK(outcome.exit_code == 0);
    const auto study = outcome.json();
    CHECK(study["outcome"] == "conditional");
    CHECK(study["retakes"]["count"] == 1);
    CHECK(study["agreement"]["miss_rate"]["of"] == 2);
    CHECK(study["gauge_rr"]["uniformity_percent"]["units"] == 2);
    CHECK(floor.lcdqc({"study", "list", "--json"}).json()["studies"][0]["id"] == study["id"]);
    CHECK(floor.lcdqc({"study", "report", study["id"], "--out", "s.json"}).exit_code == 0);
    CHECK(json::parse(read_file(scratch / "s.json", 1'000'000))["agreement"] == study["agreement"]);
    CHECK(floor.lcdqc({"study", "report", floor.lot("L-1").id(), "--out", "s.pdf"}).refused_for("no study"));
}

TEST_CASE("the virtual bench qualifies itself in a simulated store and never in a real one") {
    const Floor floor;
    std::vector<std::string> qualify{"qualify", uart_model, "--bench", "virtual", "--good", "1",     "--bad",
                                     "1",       "--trials", "2",       "--seed",  "3",      "--json"};
    CHECK(floor.lcdqc(qualify).refused_for("simulated"));
    qualify.insert(qualify.end(), {"--db", "own.db"});
    const auto study = floor.scratch.lcdqc(qualify).json();
    CHECK(study["simulated"] == true);
    CHECK(study["agreement"]["effectiveness"]["count"] == 2);
    CHECK(std::abs(study["bias"]["spot_mm"]["worst"].get<double>()) < 0.015);
    CHECK(study["runs"][0]["measured"] != study["runs"][2]["measured"]);
}
