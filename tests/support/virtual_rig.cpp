#include "tests/support/virtual_rig.hpp"

#include <fmt/format.h>

#include "fixtures/virtual/renderer.hpp"
#include "inspection/vision/judge.hpp"
#include "inspection/vision/teach.hpp"
#include "station/cli/judgement_text.hpp"
#include "tests/support/modules.hpp"

namespace lcdqc {

std::ostream& operator<<(std::ostream& out, const Judgement& judgement) {
    return out << judgement_text(judgement, true);
}

}  // namespace lcdqc

namespace lcdqc::testing {

Module small_module(const std::string& model) {
    auto module = module_named(model);
    auto& glass = module.glass;
    const cv::Point2d margin_mm(std::min(glass.x.margin_mm(), 1.5), std::min(glass.y.margin_mm(), 1.5));
    if (glass.is_character()) {
        glass.x.cells = 8;
    } else {
        glass.x.dots_per_cell = 48;
        glass.y.dots_per_cell = 24;
    }
    glass.x.view_mm = glass.x.active_mm() + 2 * margin_mm.x;
    glass.y.view_mm = glass.y.active_mm() + 2 * margin_mm.y;
    return module;
}

VirtualRig::VirtualRig(Module tested, sim::Rig camera, const std::vector<sim::VirtualUnit>& goldens)
    : module(std::move(tested)), rig(std::move(camera)) {
    std::vector<GoldenCapture> captures;
    captures.reserve(goldens.size());
    for (const auto& unit : goldens) {
        captures.push_back({fmt::format("unit {}", unit.seed), photograph(unit)});
    }
    golden = teach_golden(module.model, module.glass, standard_of(module.model), captures);
}

std::vector<cv::Mat> VirtualRig::photograph(const sim::VirtualUnit& unit) const {
    return sim::render_sequence(module.glass, rig, unit, make_sequence(module.glass));
}

Judgement VirtualRig::judge(const std::vector<cv::Mat>& images) const {
    return lcdqc::judge(prepare_frames(images, golden), standard_of(module.model), golden).judgement;
}

std::string kinds_of(const Judgement& judgement) {
    std::string names;
    for (const auto& finding : judgement.findings) {
        names += fmt::format("{}{}", names.empty() ? "" : " ", name_of(finding.kind));
    }
    return names;
}

std::vector<int> items_not_judged(const Judgement& judgement) {
    std::vector<int> items;
    items.reserve(judgement.not_judged.size());
    for (const auto& entry : judgement.not_judged) {
        items.push_back(entry.item);
    }
    return items;
}

}  // namespace lcdqc::testing
