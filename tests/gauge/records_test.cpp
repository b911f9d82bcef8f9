#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "inspection/gauge/stored_json.hpp"
#include "station/workflows/documents.hpp"
#include "station/workflows/reliability.hpp"
#include "tests/gauge/check_floor.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using namespace std::chrono_literals;

namespace {

// As the first release stores them. These must always read.
constexpr const char* first_check = R"({"module":"M","golden":"1f.golden","item":8,"shortfalls":["bad-unit","lamp"],
  "good":{"serial":"G","judgement":{"verdict":"pass","findings":[],"not_judged":[],"not_judged_reasons":[],"notes":[],
    "figures":{"contrast_ratio":6.0,"swing_share":1.0,"uniformity_share":0.9,"brightness_share":1.0,"lamp_share":0.8,
               "blur_px":0.95,"pixel_mm":0.018}}},
  "bad":{"serial":"B","judgement":{"verdict":"pass","findings":[],"not_judged":[],"not_judged_reasons":[],"notes":[]}},
  "drift":{"lamp":-0.2,"focus":0.01,"scale":null},"term":{"hours":12,"from":{"boot":"b","seconds":5}}})";
constexpr const char* first_waiver =
    R"({"module":"M","reason":"r","term":{"hours":8,"from":{"boot":"b","seconds":5}}})";
constexpr const char* first_study = R"({"module":"M","standard":"COB","golden":"1f.golden","pixel_mm":0.018,
  "origin":"captures","simulated":true,"seed":7,"operators":["A","B"],"not_judged":[3],"outcome":"conditional",
  "references":[{"serial":"R1","good":false,"item":1,"known":{"spot_mm":0.31},"marginal":true,"note":"n"}],
  "runs":[{"reference":0,"by":1,"verdict":"minor","flagged":true,"items":[1],"measured":{"spot_mm":0.305},
           "retake_reason":""}],
  "tolerances":{"spot_mm":0.3,"bubble_mm":0.5,"line_length_mm":3.0,"line_width_mm":0.05,"contrast_ratio":4.0,
                "swing_percent":40.0,"uniformity_percent":30.0}})";

template <typename Value>
void check_reads_whole(const char* text) {
    Value value;
    gauge::read_stored(nlohmann::json::parse(text), value);
    CHECK(gauge::stored_json(value) == nlohmann::json::parse(text));
}

}  // namespace

TEST_CASE("the first stored forms of a check and a waiver and a study still read whole") {
    check_reads_whole<gauge::ShiftCheck>(first_check);
    check_reads_whole<gauge::Waiver>(first_waiver);
    check_reads_whole<gauge::Study>(first_study);
}

TEST_CASE("a reliability report shows contrast and current before and after") {
    using namespace workflows;
    CheckFloor floor;
    const auto before = floor.inspect("U1").test->judgement.figures.contrast_ratio.value();
    const ChamberRequest heat{"L-1", 1};
    start_reliability(floor.session, heat, {"U1"});
    floor.now += 120h;
    end_reliability(floor.session, heat, {}, {});
    floor.now += 4h;
    auto faded = sim::good_unit(3);
    faded.dots.swing = 0.9;
    floor.bench.simulation->seat(faded);
    const auto after = inspect_on_bench(floor.session, {"L-1", "U1", lots::Occasion::stressed},
                                        recipe_for(floor.store, floor.lot("L-1"), {}), floor.bench)
                           .test->judgement.figures.contrast_ratio.value();
    REQUIRE(after < before - 0.5);
    const auto shown = [](double ratio) { return Catch::Contains(fmt::format("contrast ratio {:.2f}", ratio)); };
    CHECK_THAT(lot_report(floor.store, "L-1", {Format::csv}),
               shown(before) && shown(after) && Catch::Contains("supply current 1."));
}
