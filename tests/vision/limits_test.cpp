#include <catch2/catch.hpp>
#include <functional>

#include "tests/support/modules.hpp"
#include "tests/support/virtual_rig.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;

namespace {

using Plant = std::function<void(sim::VirtualUnit&, double)>;

/// Plants the fault at `within`, where it must pass, and at `beyond`, where it must be the one finding, which is
/// returned.
Finding holds_limit(const VirtualRig& rig, Kind kind, double within, double beyond, const Plant& plant) {
    static unsigned seed = 10;
    const auto judge_at = [&](double amount) {
        auto unit = sim::good_unit(++seed);
        plant(unit, amount);
        return rig.judge(unit);
    };
    const auto allowed = judge_at(within);
    const auto rejected = judge_at(beyond);
    CAPTURE(rig.module.model, name_of(kind), within, allowed, beyond, rejected);
    CHECK(allowed.verdict == Verdict::pass);
    CHECK(rejected.verdict != Verdict::pass);
    REQUIRE(kinds_of(rejected) == name_of(kind));
    return rejected.findings.front();
}

VirtualRig each_module() {
    return VirtualRig(small_module(GENERATE(from_range(four_models))));
}

}  // namespace

TEST_CASE("a dark or bright spot rejects above 0.3 mm and is sized and placed") {
    const auto rig = each_module();
    for (const auto shade : {sim::Shade::dark, sim::Shade::bright}) {
        const auto found = holds_limit(rig, Kind::spot, 0.28, 0.32, [&](auto& unit, double mm) {
            unit.marks.spots = {{{6.1, 2.3}, 1.1 * mm, 0.9 * mm, shade}};
        });
        CHECK(*found.diameter_mm == Approx(0.32).margin(0.015));
        CHECK(found.place->x_mm == Approx(6.1).margin(0.02));
        CHECK(found.place->y_mm == Approx(2.3).margin(0.02));
        CHECK(found.measure.limit == 0.3);
        CHECK(found.item == 1);
    }
}

TEST_CASE("a bubble rejects above 0.5 mm") {
    const auto found = holds_limit(each_module(), Kind::bubble, 0.47, 0.53, [](auto& unit, double mm) {
        unit.marks.bubbles = {{{9, 3}, mm}};
    });
    CHECK(*found.diameter_mm == Approx(0.53).margin(0.015));
}

TEST_CASE("a line rejects by its width and by its length") {
    const auto rig = each_module();
    const auto plant = [](auto& unit, double length_mm, double width_mm, double angle_deg, double bend_deg) {
        unit.marks.lines = {{{7, 4}, length_mm, width_mm, angle_deg, bend_deg, sim::Shade::dark, 0.95}};
    };
    const auto wide =
        holds_limit(rig, Kind::line, 0.044, 0.056, [&](auto& unit, double mm) { plant(unit, 2, mm, 70, 0); });
    CHECK(*wide.width_mm == Approx(0.056).margin(0.005));
    const auto fine =
        holds_limit(rig, Kind::line, 0.015, 0.025, [&](auto& unit, double mm) { plant(unit, 7, mm, 0, 0); });
    CHECK(*fine.width_mm == Approx(0.025).margin(0.005));
    const auto curled =
        holds_limit(rig, Kind::line, 4.7, 5.3, [&](auto& unit, double mm) { plant(unit, mm, 0.025, 20, 200); });
    CHECK(*curled.length_mm == Approx(5.3).margin(0.25));
    CHECK(curled.measure.quantity == "length");
}

TEST_CASE("a blotch rejects from 8 percent in the glass or in the driven dots") {
    const auto rig = each_module();
    for (const double sign : {-1, 1}) {
        holds_limit(rig, Kind::blotch, 0.06, 0.10, [&](auto& unit, double share) {
            unit.marks.blotches = {{{8, 4}, 3, sign * share}};
        });
    }
    holds_limit(rig, Kind::blotch, 0.01, 0.2, [&](auto& unit, double share) {
        unit.marks.blotches = {{{8, 4}, 3, -share, true}};
    });
}

TEST_CASE("crosstalk rejects above 5 percent of the swing") {
    const auto found = holds_limit(each_module(), Kind::crosstalk, 0.048, 0.052,
                                   [](auto& unit, double share) { unit.dots.crosstalk = share; });
    CHECK(found.measure.value == Approx(5.2).margin(0.15));
}

TEST_CASE("contrast rejects when the swing is over 20 percent off the golden sample's") {
    holds_limit(each_module(), Kind::contrast, 0.87, 0.74, [](auto& unit, double share) { unit.dots.swing = share; });
}

TEST_CASE("the glass's colour rejects beyond 0.006 and is not charged to the backlight") {
    holds_limit(each_module(), Kind::background_color, 0.004, 0.009, [](auto& unit, double uv) {
        unit.lighting.glass_tint = {uv, 0};
    });
}

TEST_CASE("the backlight rejects by its colour and brightness and evenness") {
    const VirtualRig rig(small_module(GENERATE(as<std::string>{}, grey_model, character_model, uart_model)));
    const auto level = rig.module.standard == "COG" ? Level::major : Level::minor;
    CHECK(holds_limit(rig, Kind::backlight_color, 0.004, 0.008, [](auto& unit, double uv) {
              unit.lighting.backlight_tint = {uv, 0};
          }).level == level);
    CHECK(holds_limit(rig, Kind::backlight_dim, 0.76, 0.64, [](auto& unit, double share) {
              unit.lighting.backlight_share = share;
          }).level == level);
    holds_limit(rig, Kind::backlight_uneven, 0.76, 0.64,
                [](auto& unit, double share) { unit.lighting.backlight_uniformity = share; });
    holds_limit(rig, Kind::backlight_uneven, 0.004, 0.008, [](auto& unit, double uv) {
        unit.lighting.backlight_tint_across = {uv, 0};
    });
}

TEST_CASE("grey levels under 10 percent of the swing apart are an abnormal screen") {
    holds_limit(VirtualRig(small_module(grey_model)), Kind::abnormal_screen, 0.13, 0.07, [](auto& unit, double step) {
        unit.dots.greys = {0, 0.4, 0.4 + step, 1};
    });
}

TEST_CASE("two missing dots are stuck dots and three in a line are a broken line") {
    const auto rig = each_module();
    auto unit = sim::good_unit(3);
    unit.dots.open = {{sim::Along::row, 3, 6, 2}};
    CHECK(kinds_of(rig.judge(unit)) == "stuck-dot stuck-dot");
    unit.dots.open[0].count = 3;
    CHECK(kinds_of(rig.judge(unit)) == "broken-line");
}

TEST_CASE("uniformity is read over whole zones even where idle dots hide most of the glass") {
    const VirtualRig rig(module_named(uart_model), {.pixel_mm = 0.03});
    auto unit = sim::good_unit(4);
    unit.lighting.backlight_uniformity = 0.7;
    CHECK(rig.judge(unit).figures.uniformity_share.value() == Approx(0.7).margin(0.01));
}
