#include <catch2/catch.hpp>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/image/linear_light.hpp"
#include "inspection/vision/teach.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/virtual_rig.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;

namespace {

sim::VirtualUnit unit_with(std::vector<sim::Streak> lines) {
    auto unit = sim::good_unit(6);
    unit.marks.lines = std::move(lines);
    return unit;
}

/// A pale line just too wide and an opaque one just fine enough, which blocks more light.
const std::vector<sim::Streak> pale_and_opaque{{{4, 4}, 2.5, 0.053, 30, 0, sim::Shade::dark, 0.75},
                                               {{11, 4}, 2.5, 0.047, 110, 40, sim::Shade::dark, 1}};

void check_widths(const Judgement& judgement, const std::vector<sim::Streak>& lines, double margin_mm) {
    CAPTURE(judgement);
    REQUIRE(judgement.findings.size() == lines.size());
    for (const auto& line : lines) {
        const auto found = std::ranges::min(judgement.findings, {}, [&](const Finding& finding) {
            return std::abs(finding.place->x_mm - line.centre_mm.x);
        });
        CHECK(found.width_mm.value() == Approx(line.width_mm).margin(margin_mm));
        CHECK(found.rejects == (line.width_mm > 0.05));
    }
}

/// A seventh of the light goes into a halo three pixels wide.
std::vector<cv::Mat> with_skirts(std::vector<cv::Mat> images) {
    for (auto& image : images) {
        const auto light = shrink_to_linear(image, 1);
        cv::Mat halo;
        cv::GaussianBlur(light, halo, {}, 3);
        image = to_srgb((6 * light + halo) / 7);
    }
    return images;
}

}  // namespace

TEST_CASE("a line's width does not depend on its opacity or on how well the unit is in focus") {
    const VirtualRig rig(small_module(GENERATE(from_range(four_models))));
    auto unit = unit_with(pale_and_opaque);
    for (const double defocus_px : {0.0, 0.6}) {
        CAPTURE(rig.module.model, defocus_px);
        unit.mishaps.defocus_px = defocus_px;
        check_widths(rig.judge(unit), pale_and_opaque, 0.002);
    }
}

TEST_CASE("a lens with wide skirts does not widen a line") {
    VirtualRig rig(small_module(character_model));
    rig.golden = teach_golden(rig.module.model, rig.module.glass, standard_of(character_model),
                              {{"golden", with_skirts(rig.photograph(sim::good_unit(1)))}});
    check_widths(rig.judge(with_skirts(rig.photograph(unit_with(pale_and_opaque)))), pale_and_opaque, 0.002);
}

TEST_CASE("short lines and bright ones are sized too and a bright one makes no pinholes") {
    const VirtualRig rig(small_module(GENERATE(from_range(four_models))));
    CAPTURE(rig.module.model);
    const std::vector<sim::Streak> lines{{{3, 4}, 0.4, 0.058, 20, 0, sim::Shade::dark, 0.8},
                                         {{6, 4}, 0.5, 0.042, 65, 0, sim::Shade::dark, 1},
                                         {{9, 4}, 2, 0.06, 50, 0, sim::Shade::bright, 0.9},
                                         {{13, 4}, 2, 0.04, 100, 0, sim::Shade::bright, 0.9}};
    check_widths(rig.judge(unit_with(lines)), lines, 0.004);
}

TEST_CASE("a hairline is not taken for a wider and paler line") {
    const VirtualRig rig(small_module(GENERATE(from_range(four_models))), {.blur_px = 1.4, .noise = 0.015});
    const auto judgement = rig.judge(
        unit_with({{{7, 2}, 7, 0.011, 8, 20, sim::Shade::dark, 1}, {{7, 5}, 7, 0.015, -5, 0, sim::Shade::dark, 1}}));
    CAPTURE(rig.module.model, judgement);
    CHECK(judgement.verdict == Verdict::pass);
}
