#include <catch2/catch.hpp>
#include <map>

#include "fixtures/virtual/planting.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/virtual_rig.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using sim::Fault;

namespace {

const std::map<Fault, std::string> kind_of_fault{{Fault::dark_spot, "spot"},
                                                 {Fault::bright_spot, "spot"},
                                                 {Fault::pinhole, "spot spot"},
                                                 {Fault::bubble, "bubble"},
                                                 {Fault::scratch, "line"},
                                                 {Fault::fibre, "line"},
                                                 {Fault::blotch, "blotch"},
                                                 {Fault::dead_dot, "stuck-dot"},
                                                 {Fault::stuck_on_dot, "stuck-dot"},
                                                 {Fault::open_row, "broken-line"},
                                                 {Fault::open_column, "broken-line"},
                                                 {Fault::shorted_columns, "abnormal-screen"},
                                                 {Fault::aliased_memory, "abnormal-screen"},
                                                 {Fault::missing_character, "missing-character"},
                                                 {Fault::no_display, "no-display"},
                                                 {Fault::frozen_screen, "no-reaction"},
                                                 {Fault::crosstalk, "crosstalk"},
                                                 {Fault::weak_contrast, "contrast"},
                                                 {Fault::wrong_greys, "abnormal-screen"},
                                                 {Fault::glass_tint, "background-color"},
                                                 {Fault::backlight_tint, "backlight-color"},
                                                 {Fault::backlight_dim, "backlight-dim"},
                                                 {Fault::backlight_uneven, "backlight-uneven"},
                                                 {Fault::backlight_dead, "backlight-dim"}};

const std::map<Fault, std::string> advice_for_mishap{{Fault::out_of_focus, "refocus"},
                                                     {Fault::covered, "uncover"},
                                                     {Fault::over_exposed, "shorten the exposure"},
                                                     {Fault::out_of_frame, "reseat"}};

}  // namespace

TEST_CASE("each fault is one finding of its kind and each mishap a retake that says what to fix") {
    const VirtualRig rig(small_module(GENERATE(from_range(four_models))));
    unsigned seed = 100;
    for (const auto fault : sim::faults_of(rig.module.glass)) {
        const auto judgement = rig.judge(sim::faulty_unit(rig.module.glass, fault, ++seed));
        CAPTURE(rig.module.model, name_of(fault), judgement);
        if (advice_for_mishap.contains(fault)) {
            CHECK(judgement.verdict == Verdict::retake);
            CHECK_THAT(judgement.retake_reason, Catch::Contains(advice_for_mishap.at(fault)));
        } else {
            CHECK(judgement.verdict != Verdict::pass);
            CHECK(kinds_of(judgement) == kind_of_fault.at(fault));
        }
    }
}

TEST_CASE("a good unit of each full-sized module passes and lists the items that are judged by eye") {
    const VirtualRig rig(module_named(GENERATE(from_range(four_models))), {.pixel_mm = 0.0195});
    const auto judgement = rig.judge(sim::good_unit(7));
    CAPTURE(rig.module.model, judgement);
    CHECK(judgement.verdict == Verdict::pass);
    CHECK(judgement.findings.empty());
    CHECK(items_not_judged(judgement) ==
          (rig.module.standard == "COB" ? std::vector{5, 6, 19, 20} : std::vector{5, 18, 19, 20, 21, 22}));
}

TEST_CASE("a unit that passes still carries what was measured of it and of the station") {
    const VirtualRig rig(small_module(character_model));
    auto unit = sim::good_unit(1);
    unit.lighting.backlight_uniformity = 0.8;
    unit.mishaps = {.defocus_px = 0.7, .exposure_share = 0.9};
    const auto judgement = rig.judge(unit);
    CAPTURE(judgement);
    REQUIRE(judgement.verdict == Verdict::pass);
    const auto& figures = judgement.figures;
    CHECK(figures.contrast_ratio > 2);
    CHECK(figures.uniformity_share.value() == Approx(0.8).margin(0.03));
    CHECK(figures.lamp_share.value() == Approx(0.9).margin(0.02));
    CHECK(figures.blur_px > rig.golden.rig.blur_px + 0.1);
    CHECK(figures.pixel_mm.value() == Approx(rig.rig.pixel_mm).epsilon(0.005));
}

TEST_CASE("a dark and blank module whose backlight needs power has its brightness listed as not judged") {
    const VirtualRig rig(small_module(uart_model));
    auto unit = sim::faulty_unit(rig.module.glass, Fault::no_display, 2);
    unit.lighting.backlight_share = 0;
    const auto judgement = rig.judge(unit);
    CAPTURE(judgement);
    CHECK(kinds_of(judgement) == "no-display");
    CHECK(std::ranges::count(items_not_judged(judgement),
                             standard_of(uart_model).item_for(Kind::backlight_dim)->number) == 1);
}

TEST_CASE("dead edge lines do not pull the grid even on a badly seated unit behind a bent lens") {
    const VirtualRig rig(small_module(GENERATE(from_range(four_models))),
                         {.border_mm = 3.5, .tilt_deg = 9, .distortion = -0.03});
    const auto& glass = rig.module.glass;
    auto unit = sim::good_unit(5);
    unit.seating = {4, -1.5, 1.2};
    unit.dots.open = {{sim::Along::row, 0}, {sim::Along::column, glass.columns() - 1}};
    unit.marks.spots = {{{1, 6}, 0.2, 0.2}};
    const auto judgement = rig.judge(unit);
    CAPTURE(rig.module.model, judgement);
    REQUIRE(kinds_of(judgement) == "broken-line spot");
    CHECK(judgement.findings[0].measure.value == glass.rows() + glass.columns() - 1);
    CHECK(std::hypot(judgement.findings[1].place->x_mm - 1, judgement.findings[1].place->y_mm - 6) < 0.03);
}

TEST_CASE("a blank screen is placed by its window and its marks are still found") {
    const VirtualRig rig(small_module(GENERATE(from_range(four_models))));
    auto unit = sim::good_unit(6);
    unit.dots.no_display = true;
    unit.marks.spots = {{{12, 1}, 0.4, 0.4}};
    const auto judgement = rig.judge(unit);
    CAPTURE(rig.module.model, judgement);
    REQUIRE(kinds_of(judgement) == "no-display spot");
    CHECK(std::hypot(judgement.findings[1].place->x_mm - 12, judgement.findings[1].place->y_mm - 1) < 0.05);
}

TEST_CASE("an allowed spot or pinhole in the middle of a dot is not a stuck dot") {
    const VirtualRig rig(small_module(GENERATE(from_range(four_models))));
    const auto& glass = rig.module.glass;
    auto unit = sim::good_unit(8);
    unit.marks.spots = {{{glass.x.centre_mm(7), glass.y.centre_mm(3)}, 0.27, 0.27, sim::Shade::dark, 0.98},
                        {{glass.x.centre_mm(32), glass.y.centre_mm(12)}, 0.2, 0.2, sim::Shade::pinhole, 1}};
    const auto judgement = rig.judge(unit);
    CAPTURE(rig.module.model, judgement);
    CHECK(judgement.verdict == Verdict::pass);
    REQUIRE(kinds_of(judgement) == "spot spot");
    CHECK(*judgement.findings[1].diameter_mm == Approx(0.2).margin(0.015));
}

TEST_CASE("marks are judged outside the dots and a spot does not hide on a hairline") {
    const VirtualRig rig(small_module(GENERATE(from_range(four_models))));
    auto unit = sim::good_unit(9);
    unit.marks.spots = {{{3, -0.6}, 0.35, 0.35}, {{10, 4}, 0.35, 0.35}};
    unit.marks.lines = {{{10, 4}, 6, 0.013, 10}};
    const auto judgement = rig.judge(unit);
    CAPTURE(rig.module.model, judgement);
    REQUIRE(kinds_of(judgement) == "spot spot");
    CHECK(judgement.findings[1].rejects);
}

TEST_CASE("a faint wide scratch is sized by its outline and not by the little light that it blocks") {
    const VirtualRig rig(small_module(character_model));
    auto unit = sim::good_unit(4);
    unit.marks.lines = {{{10, 4}, 2.5, 0.09, 40, 0, sim::Shade::dark, 0.3}};
    const auto judgement = rig.judge(unit);
    CAPTURE(judgement);
    REQUIRE(kinds_of(judgement) == "line");
    CHECK(*judgement.findings[0].width_mm == Approx(0.09).margin(0.01));
}

TEST_CASE("a spot far larger than any limit is one spot") {
    const VirtualRig rig(small_module(GENERATE(from_range(four_models))));
    auto unit = sim::good_unit(4);
    unit.marks.spots = {{{8, 4}, 2, 1.6}};
    const auto judgement = rig.judge(unit);
    CAPTURE(rig.module.model, judgement);
    REQUIRE(kinds_of(judgement) == "spot");
    CHECK(*judgement.findings[0].diameter_mm == Approx(1.8).margin(0.05));
}

TEST_CASE("a blotch at the edge of the glass is found and a strong fall-off of the lens is not one") {
    const VirtualRig rig(small_module(GENERATE(as<std::string>{}, grey_model, uart_model)), {.fall_off = 0.45});
    auto unit = sim::good_unit(4);
    unit.marks.blotches = {{{0, -0.5}, 3, -0.2}};
    const auto judgement = rig.judge(unit);
    CAPTURE(rig.module.model, judgement);
    CHECK(kinds_of(judgement) == "blotch");
}
