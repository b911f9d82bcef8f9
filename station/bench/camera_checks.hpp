#pragma once

#include "inspection/aim/aim.hpp"
#include "inspection/standard/standard.hpp"
#include "station/bench/check.hpp"
#include "station/cycle/unit_under_test.hpp"

namespace lcdqc {

/// A lens of sigma 1.5 pixels, behind a Bayer sensor's own blur.
inline constexpr double most_blur_px = 1.8;

/// Whether each light is well exposed. Leaves the unit with the exposures that it recommends.
Check check_exposure(UnitUnderTest& unit);

/// Whether half the exposure gives half the light. A camera can read a setting back and still ignore it.
Check check_linearity(UnitUnderTest& unit);

Check check_focus(UnitUnderTest& unit, const Aim& found);
Check check_resolution(const Aim& found, const Standard& standard);
Check check_contrast(UnitUnderTest& unit, const Aim& found, const Standard& standard);

}  // namespace lcdqc
