#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "station/files/text_file.hpp"
#include "tests/support/floor.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using nlohmann::json;
using Words = std::vector<std::string>;

namespace {

/// Whether `document` has every key and value of `part`.
bool has(const json& document, const json& part) {
    auto merged = document;
    merged.merge_patch(part);
    return merged == document;
}

}  // namespace

TEST_CASE("plan prints one plan or the datasheets' two") {
    const Scratch scratch;
    CHECK(has(scratch.lcdqc({"plan", "--lot-size", "1000", "--aql", "0.65", "--json"}).json(),
              {{"letter", "J"}, {"n", 80}, {"ac", 1}, {"re", 2}}));
    CHECK(
        has(scratch.lcdqc({"--json", "plan", "--lot-size", "480", "--level", " ii ", "--severity", "TIGHTENED"}).json(),
            {{"major", {{"n", 50}, {"ac", 0}}}, {"minor", {{"n", 125}, {"ac", 1}}}}));
    CHECK(scratch.lcdqc({"plan", "--lot-size", "12x"}).refused_for("12x"));
    CHECK(scratch.lcdqc({"plan", "--lot-size", "9", "--severity", "strict"}).refused_for("strict"));
}

TEST_CASE("a lot goes from the dock to a customer on a fresh store with no set-up") {
    const Scratch scratch;
    const auto run = [&](Words words, int exit_code = 0) {
        words.emplace_back("--json");
        const auto outcome = scratch.lcdqc(words);
        INFO(outcome.err);
        REQUIRE(outcome.exit_code == exit_code);
        return outcome.json();
    };
    CHECK(run({"lot", "list"})["lots"].empty());
    run({"lot", "open", "L-1", "--module", " gfc1602ab-ypaeep07", "--size", "480", "--supplier", "Acme", "--date",
         "2026/3/4"});
    CHECK(run({"lot", "draw", "L-1"})["draw"].size() == 80);
    write_file(scratch / "morning.csv", results_csv(1, 40, {{7, a_minor}}));
    write_file(scratch / "afternoon.csv", results_csv(41, 80));
    run({"lot", "record", "L-1", "morning.csv", "--inspector", "Wen"});
    CHECK(scratch.lcdqc({"lot", "close", "L-1"}).refused_for("40 of 80"));
    run({"lot", "record", "L-1", "afternoon.csv"});
    const json lot{{"lot", "L-1"},
                   {"module", character_model},
                   {"supplier", "Acme"},
                   {"size", 480},
                   {"state", "accepted"},
                   {"inspected", 80},
                   {"major", {{"severity", "normal"}, {"n", 32}, {"ac", 0}, {"re", 1}, {"found", 0}}},
                   {"minor", {{"severity", "normal"}, {"n", 80}, {"ac", 1}, {"re", 2}, {"found", 1}}}};
    CHECK(has(run({"lot", "close", "L-1"}), lot));
    CHECK(has(run({"lot", "show", "l-1"}), lot));
    CHECK(has(run({"ship", "L-1", "--customer", "Meters", "--quantity", "400", "--date", "2026-04-01"}),
              {{"left", 79}, {"warranty_end", "2027-04-01"}}));
    run({"ship", "L-1", "--customer", "Controls", "--serial", "U1", "U2", "--date", "2026-05-01"});
    CHECK(scratch.lcdqc({"ship", "L-1", "--customer", "Meters", "--quantity", "78"}).refused_for("only 77 left"));

    CHECK(has(run({"history", "--supplier", " ACME "})["lots"].at(0), lot));
    CHECK(run({"history", "--lot", "L-1"})["shipments"].size() == 2);
    CHECK(run({"history", "--customer", "meters"})["shipments"].size() == 1);
    CHECK(run({"history", "--customer", "Nobody"})["lots"].empty());
    CHECK(run({"history", "--from", "2026-03-04", "--to", "2026-03-04"})["lots"].size() == 1);
    CHECK(run({"history", "--from", "2026-04-02"})["shipments"].size() == 1);
    CHECK(run({"history", "--serial", "U7"})["shipments"].empty());
    CHECK(run({"history", "--serial", "U3"})["shipments"].at(0)["certain"] == false);
    run({"return", "U1", "--date", "2026-06-01"});
    const auto trace = run({"history", "--serial", "u1"});
    CHECK(trace["units"].at(0)["inspector"] == "Wen");
    CHECK(has(trace["returns"].at(0), {{"customer", "Controls"}, {"under_warranty", true}}));
    CHECK(run({"audit", "verify"})["intact"] == true);
}

TEST_CASE("closing a rejected or held lot exits with 1") {
    Floor floor;
    floor.open("L-1");
    floor.record("L-1", 1, 80, {{GENERATE(5, 50), a_major}});
    CHECK(floor.lcdqc({"lot", "close", "L-1"}).exit_code == 1);
}

TEST_CASE("bad input gets one line and changes nothing and makes no store") {
    Floor floor;
    floor.decide("L-1");
    floor.open("L-2");
    const auto head = floor.store.head();
    const auto open = [](const char* lot, const std::string& module, const char* size,
                         const char* date = "2026-03-04") {
        return Words{"lot", "open", lot, "--module", module, "--size", size, "--date", date};
    };
    const std::vector<std::pair<Words, std::string>> cases{
        {open("L-3", "GFC1602", "10"), "did you mean " + character_model},
        {open("L-3", character_model, "0"), "--size"},
        {open("L-3", character_model, "12x"), "12x"},
        {open("L-3", character_model, "9", "04/03/2026"), "ambiguous"},
        {open(" ", character_model, "9"), "blank"},
        {{"lot", "show", "L-9"}, "no lot \"L-9\""},
        {{"lot", "record", "L-2", "missing.csv"}, "missing.csv"},
        {{"ship", "L-1", "--customer", " ", "--quantity", "1"}, "customer is blank"},
        {{"ship", "L-1", "--customer", "Meters"}, "quantity"},
        {{"report", "L-1", "--out", "report.doc"}, ".pdf"},
        {{"history", "--module", "GFX"}, "unknown module"},
        {{"settings", "paper", "A5"}, "A5"}};
    for (const auto& [words, cause] : cases) {
        CAPTURE(words);
        CHECK(floor.lcdqc(words).refused_for(cause));
        CHECK(floor.scratch.lcdqc(words).refused_for(cause));
    }
    CHECK(floor.lcdqc({"ship", "L-2", "--customer", "Meters", "--quantity", "1"}).refused_for("open"));
    CHECK(floor.store.head() == head);
    CHECK_FALSE(std::filesystem::exists(floor.scratch / ".local"));
}

TEST_CASE("a lot keeps the standard that it was opened under") {
    Floor floor;
    floor.open("L-1");
    auto standard = floor.catalog.standard("COB").toml;
    standard.replace(standard.find("minor", standard.find("number = 8\n")), 5, "major");
    write_file(floor.scratch / ".config/lcdqc/catalog/COB.toml", standard);
    write_file(floor.scratch / "one.csv", results_csv(1, 1, {{1, "8"}}));
    REQUIRE(floor.lcdqc({"lot", "open", "L-2", "--module", character_model, "--size", "480"}).exit_code == 0);
    CHECK(floor.lcdqc({"lot", "record", "L-1", "one.csv", "--json"}).json()["minor"]["found"] == 1);
    CHECK(floor.lcdqc({"lot", "record", "L-2", "one.csv", "--json"}).json()["major"]["found"] == 1);
}
