#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "fixtures/virtual/virtual_unit.hpp"
#include "inspection/standard/judgement.hpp"
#include "inspection/vision/golden.hpp"
#include "station/catalog/module.hpp"

namespace lcdqc {

/// So that a failed check shows what was found.
std::ostream& operator<<(std::ostream& out, const Judgement& judgement);

}  // namespace lcdqc

namespace lcdqc::testing {

/// The model with its own dots, polarity and light, but few of them, so that a unit renders in a moment.
Module small_module(const std::string& model);

/// A virtual camera with a golden sample taught on it.
class VirtualRig {
public:
    explicit VirtualRig(Module tested, sim::Rig camera = {},
                        const std::vector<sim::VirtualUnit>& goldens = {sim::good_unit(1)});

    [[nodiscard]] std::vector<cv::Mat> photograph(const sim::VirtualUnit& unit) const;
    [[nodiscard]] Judgement judge(const std::vector<cv::Mat>& images) const;
    [[nodiscard]] Judgement judge(const sim::VirtualUnit& unit) const { return judge(photograph(unit)); }

    Module module;
    sim::Rig rig;
    Golden golden;
};

/// The names of the kinds found, whether they reject or not, joined by spaces.
std::string kinds_of(const Judgement& judgement);

std::vector<int> items_not_judged(const Judgement& judgement);

}  // namespace lcdqc::testing
