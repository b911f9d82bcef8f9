#include "inspection/gauge/shift_check.hpp"

#include <algorithm>
#include <cmath>

namespace lcdqc::gauge {

Drift drift_of(const Figures& good_unit, double golden_blur_px, double golden_pixel_mm) {
    Drift drift;
    if (good_unit.lamp_share) {
        drift.lamp = *good_unit.lamp_share - 1;
    }
    if (good_unit.blur_px && golden_blur_px > 0) {
        drift.focus = *good_unit.blur_px / golden_blur_px - 1;
    }
    if (good_unit.pixel_mm) {
        drift.scale = golden_pixel_mm / *good_unit.pixel_mm - 1;
    }
    return drift;
}

std::vector<Shortfall> shortfalls_of(const ShiftCheck& check) {
    std::vector<Shortfall> shortfalls;
    const bool good_passed = check.good.judgement.verdict == Verdict::pass;
    if (!good_passed) {
        shortfalls.push_back(Shortfall::good_unit);
    }
    // A unit that fails only on the fixture says nothing of the camera.
    if (std::ranges::none_of(check.bad.judgement.findings, [&](const Finding& finding) {
            return finding.rejects && is_optical(finding.kind) && (check.item == 0 || finding.item == check.item);
        })) {
        shortfalls.push_back(Shortfall::bad_unit);
    }
    const auto limit = [&](Shortfall shortfall, std::optional<double> drift, double most) {
        if (drift ? !(std::abs(*drift) <= most) : good_passed) {
            shortfalls.push_back(shortfall);
        }
    };
    limit(Shortfall::lamp, check.drift.lamp, most_lamp_drift);
    limit(Shortfall::focus, check.drift.focus, most_focus_drift);
    limit(Shortfall::scale, check.drift.scale, most_scale_drift);
    return shortfalls;
}

}  // namespace lcdqc::gauge
