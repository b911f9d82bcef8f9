#include <catch2/catch.hpp>
#include <opencv2/imgproc.hpp>

#include "fixtures/virtual/planting.hpp"
#include "inspection/vision/golden_format.hpp"
#include "inspection/vision/image/frame.hpp"
#include "inspection/vision/teach.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/virtual_rig.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using Catch::Contains;

namespace {

sim::VirtualUnit with_spot(double diameter_mm, unsigned seed = 2) {
    auto unit = sim::good_unit(seed);
    unit.marks.spots = {{{4, 2}, diameter_mm, diameter_mm}};
    return unit;
}

const std::vector<sim::Dust> heavy_dust{{{0.3, 0.4}, 8, 0.8}, {{0.5, 0.55}, 20, 0.5}, {{0.7, 0.45}, 70, 0.25}};

}  // namespace

TEST_CASE("dust and hot pixels that the golden samples share are never charged to a unit") {
    VirtualRig rig(small_module(GENERATE(from_range(four_models))), {.hot_pixels = 200, .dust = heavy_dust},
                   {sim::good_unit(1), sim::good_unit(11), sim::good_unit(21)});
    CAPTURE(rig.module.model);
    CHECK(rig.golden.rig.dust.size() == heavy_dust.size());
    CHECK(kinds_of(rig.judge(sim::good_unit(5))).empty());
    CHECK(kinds_of(rig.judge(with_spot(0.4))) == "spot");

    rig.rig.dust.clear();  // the optics are cleaned
    const auto cleaned = rig.judge(sim::good_unit(6));
    CAPTURE(cleaned);
    CHECK(cleaned.findings.empty());
}

TEST_CASE("soft dust that settles after the golden sample is noted and not charged") {
    VirtualRig rig(small_module(character_model));
    rig.rig.dust = {{{0.5, 0.55}, 24, 0.4}};
    const auto judgement = rig.judge(sim::good_unit(5));
    CAPTURE(judgement);
    CHECK(judgement.findings.empty());
    REQUIRE(judgement.notes.size() == 1);
    CHECK_THAT(judgement.notes[0], Contains("dust"));
}

TEST_CASE("a defective or badly photographed golden sample is refused with the cause") {
    const auto module = small_module(GENERATE(as<std::string>{}, reflective_model, uart_model));
    using sim::Fault;
    for (const auto& [fault, cause] :
         std::vector<std::pair<Fault, std::string>>{{Fault::dark_spot, "item 1"},
                                                    {Fault::scratch, "item 3"},
                                                    {Fault::blotch, "item 7"},
                                                    {Fault::dead_dot, "item 8"},
                                                    {Fault::open_column, "item 12"},
                                                    {Fault::crosstalk, "item 13"},
                                                    {Fault::no_display, "patterns are not in the pictures"},
                                                    {Fault::out_of_focus, "focus"},
                                                    {Fault::over_exposed, "expos"},
                                                    {Fault::covered, "under-exposed"},
                                                    {Fault::out_of_frame, "cannot be a golden"}}) {
        CAPTURE(module.model, name_of(fault));
        CHECK_THROWS_WITH(VirtualRig(module, {}, {sim::faulty_unit(module.glass, fault, 3)}), Contains(cause));
    }
    CHECK_THROWS_WITH(VirtualRig(module, {}, {sim::good_unit(1), with_spot(0.4, 9)}),
                      Contains("unit 9") && Contains("item 1"));
}

TEST_CASE("a camera mounted a quarter or half turn round is learned") {
    const VirtualRig rig(small_module(GENERATE(as<std::string>{}, grey_model, uart_model)),
                         {.quarter_turns = GENERATE(1, 2, 3)});
    const auto judgement = rig.judge(with_spot(0.4));
    CAPTURE(rig.module.model, rig.rig.quarter_turns, judgement);
    REQUIRE(kinds_of(judgement) == "spot");
    CHECK(std::hypot(judgement.findings[0].place->x_mm - 4, judgement.findings[0].place->y_mm - 2) < 0.02);
}

TEST_CASE("a size within the uncertainty of a limit is marginal") {
    const VirtualRig rig(small_module(character_model));
    for (const auto& [diameter_mm, marginal] : {std::pair(0.1, true), {0.2, false}, {0.3, true}, {0.34, false}}) {
        const auto judgement = rig.judge(with_spot(diameter_mm));
        CAPTURE(diameter_mm, judgement);
        REQUIRE(kinds_of(judgement) == "spot");
        CHECK(judgement.findings[0].marginal == marginal);
    }
}

TEST_CASE("a camera too coarse or too soft for an item leaves it not judged and says what it needs") {
    const auto module = small_module(character_model);
    const auto not_judged = [&](const sim::Rig& camera) { return VirtualRig(module, camera).judge(sim::good_unit(2)); };
    CHECK(items_not_judged(not_judged({.pixel_mm = 0.02, .blur_px = 1.5})) == std::vector{5, 6, 19, 20});
    CHECK(items_not_judged(not_judged({.pixel_mm = 0.018, .blur_px = 2.4})) == std::vector{3, 5, 6, 19, 20});
    const auto coarse = not_judged({.pixel_mm = 0.028});
    REQUIRE(items_not_judged(coarse) == std::vector{3, 5, 6, 19, 20});
    CHECK_THAT(coarse.not_judged[0].reason, Contains("needs 0.020 mm a pixel"));

    const VirtualRig webcam(module, {.pixel_mm = 0.07});
    CHECK(items_not_judged(webcam.judge(sim::good_unit(2))) == std::vector{1, 2, 3, 5, 6, 19, 20});
    CHECK(kinds_of(webcam.judge(sim::good_unit(2))).empty());
    CHECK(kinds_of(webcam.judge(sim::faulty_unit(module.glass, sim::Fault::dead_dot, 2))) == "stuck-dot");
    CHECK(kinds_of(webcam.judge(with_spot(0.8))) == "spot");
}

TEST_CASE("sharpening in the camera is measured and undone") {
    VirtualRig rig(small_module(GENERATE(from_range(four_models))), {.blur_px = 1.2});
    CAPTURE(rig.module.model);
    CHECK(rig.golden.rig.sharpening.amount == 0);
    const auto sharpened = [&](const sim::VirtualUnit& unit) {
        auto images = rig.photograph(unit);
        for (auto& image : images) {
            cv::Mat soft;
            cv::GaussianBlur(image, soft, {}, 1.5);
            cv::addWeighted(image, 1.8, soft, -0.8, 0, image);
        }
        return images;
    };
    rig.golden = teach_golden(rig.module.model, rig.module.glass, standard_of(rig.module.model),
                              {{"sharp", sharpened(sim::good_unit(1))}});
    CHECK(rig.golden.rig.sharpening.amount > 0);
    auto unit = sim::good_unit(2);
    unit.marks.lines = {{{7, 4}, 2, 0.07, 30, 0, sim::Shade::dark, 0.97}};
    const auto judgement = rig.judge(sharpened(unit));
    REQUIRE(kinds_of(judgement) == "line");
    CHECK(*judgement.findings[0].width_mm == Approx(0.07).margin(0.005));

    // A kept frame is judged again, so it must not be undone twice.
    const cv::Mat1b taken = cv::Mat1b::eye(rig.golden.rig.frame) * 200;
    CHECK(cv::norm(prepare_frame(taken, Purpose::all_on, rig.golden).as_taken, taken) == 0);
}

TEST_CASE("a monochrome camera leaves the colour items not judged") {
    const VirtualRig rig(small_module(character_model), {.monochrome = true});
    const auto judgement = rig.judge(with_spot(0.4));
    CHECK(kinds_of(judgement) == "spot");
    CHECK(items_not_judged(judgement) == std::vector{4, 5, 6, 17, 18, 19, 20});
}

TEST_CASE("one bad frame or a module seated upside down is a retake") {
    const VirtualRig rig(small_module(character_model));
    const auto good = rig.photograph(sim::good_unit(2));
    const auto steps = make_sequence(rig.module.glass);
    for (std::size_t step = 0; step < steps.size(); ++step) {
        auto images = good;
        images[step] = cv::Mat(good[step].size(), good[step].type(), cv::Scalar());
        CAPTURE(steps[step].name());
        CHECK(rig.judge(images).verdict == Verdict::retake);
    }
    auto shaken = good;
    shaken[1].release();
    cv::blur(good[1], shaken[1], {7, 7});
    CHECK_THAT(rig.judge(shaken).retake_reason, Contains("shaken"));

    auto turned = sim::good_unit(2);
    turned.seating.turn_deg = 180;
    CHECK_THAT(rig.judge(turned).retake_reason, Contains("upside down"));
}

TEST_CASE("a golden sample judges the same after it is written and read") {
    VirtualRig rig(small_module(grey_model), {.dust = {heavy_dust[1]}});
    rig.golden.bench_values = {{"exposure_us", 8000}};
    const auto text = golden_to_text(rig.golden);
    const auto images = rig.photograph(with_spot(0.4));
    const auto before = rig.judge(images);
    rig.golden = golden_from_text(text);
    const auto after = rig.judge(images);
    CHECK(golden_to_text(rig.golden) == text);
    REQUIRE(kinds_of(after) == "spot");
    CHECK(*after.findings[0].diameter_mm == Approx(*before.findings[0].diameter_mm));

    CHECK_THROWS_WITH(golden_from_text(text.substr(0, text.size() / 2)), Contains("not a whole golden"));
    const auto with = [&](const std::string& from, const std::string& to) {
        return std::string(text).replace(text.find(from), from.size(), to);
    };
    CHECK_THROWS_WITH(golden_from_text(with("\"version\": 1", "\"version\": 2")), Contains("newer lcdqc"));
    CHECK_THROWS_WITH(golden_from_text(with("\"shrink\": ", "\"shrink\": -")), Contains("shrink"));
    CHECK_THROWS_WITH(golden_from_text(with("\"swing\"", "\"swung\"")), Contains("damaged"));
}
