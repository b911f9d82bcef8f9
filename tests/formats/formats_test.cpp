#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "db/schema.hpp"
#include "inspection/vision/golden_format.hpp"
#include "station/catalog/catalog.hpp"
#include "station/files/golden_file.hpp"
#include "station/files/text_file.hpp"
#include "tests/support/kept_data.hpp"
#include "tests/support/scratch.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using nlohmann::json;

namespace {

/// Keys may have been added since, and sentences reworded.
void check_holds(const json& now, const json& then) {
    const auto values = now.flatten();
    const auto old_values = then.flatten();
    for (const auto& [place, value] : old_values.items()) {
        if (!place.ends_with("/text") && !place.ends_with("/why") && place != "/reason" && !value.is_null()) {
            CAPTURE(place);
            CHECK(values.value(place, json()) == value);
        }
    }
}

}  // namespace

TEST_CASE("a store of each format opens whole and can be worked on") {
    const int format = GENERATE(range(1, db::format_version + 1));
    CAPTURE(format);
    const Scratch scratch;
    copy_kept_store(format, scratch / "qc.db");
    const auto lcdqc = [&](std::vector<std::string> arguments) {
        arguments.insert(arguments.begin(), {"LCDQC_PIN=2468", program_path(), "--db", "qc.db", "--json", "--catalog",
                                             kept("catalog-1"), "--inspector", "Operator"});
        const auto outcome = scratch.run(arguments);
        CAPTURE(arguments, outcome.err);
        REQUIRE(outcome.exit_code == 0);
        return outcome.json();
    };
    std::istringstream answers(read_file(kept("store-" + std::to_string(format)) / "answers.jsonl", megabyte));
    int asked = 0;
    for (std::string line; std::getline(answers, line); ++asked) {
        const auto then = json::parse(line);
        const auto& answer = then["answer"];
        CAPTURE(then["ask"]);
        if (then["ask"][0] == "audit") {
            const auto now = lcdqc({"audit", "verify", "--head", answer["head"]});
            CHECK(now["events"] >= answer["events"]);
            CHECK(now["files"] == answer["files"]);
        } else {
            const auto now = lcdqc(then["ask"]);
            CHECK(now.value("entries", json()).size() == answer.value("entries", json()).size());
            check_holds(now, answer);
        }
    }
    CHECK(asked >= 9);
    CHECK(lcdqc({"settings"})["plant"] == "Example Plant 範例廠");
    CHECK(lcdqc({"history", "--serial", "C2"})["returns"].size() == 1);
    lcdqc({"report", "CAMERA", "--out", "camera.pdf"});
    CHECK_THAT(scratch.run({"pdftotext", "camera.pdf", "-"}).out, Catch::Contains("concession"));

    // The accounts, the terms and the order to tighten still hold.
    const auto opened = lcdqc({"lot", "open", "NEW", "--module", "TINY", "--size", "480", "--supplier", "Acme"});
    CHECK(opened["level"] == "S-4");
    CHECK(opened["minor"]["severity"] == "tightened");
    lcdqc({"audit", "verify"});
}

TEST_CASE("the first format of the catalog and the golden file and the capture folder still judges a unit") {
    const auto catalog = Catalog::load(kept("catalog-1"));
    const auto& module = catalog.module("TINY-A").value;
    CHECK(module.glass.columns() == 30);
    CHECK(module.packing->units_per_carton() == 160);
    CHECK(module.electrical->supply.range.typical_v == 5.0);
    CHECK(catalog.standard(module.standard).value.minor_aql == 0.65);

    const auto file = kept("tiny-1.golden");
    check_holds(json::parse(golden_to_text(read_golden_file(file))), json::parse(read_file(file, megabyte)));

    const auto judged =
        Scratch()
            .lcdqc({"judge", "TINY", kept("capture-1"), "--golden", file, "--catalog", kept("catalog-1"), "--json"})
            .json();
    REQUIRE(judged["findings"].size() == 1);
    CHECK(judged["findings"][0]["diameter_mm"].get<double>() == Approx(0.305).margin(0.02));
}
