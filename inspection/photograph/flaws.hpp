#pragma once

#include <optional>
#include <string>

#include "inspection/aim/aim.hpp"
#include "inspection/standard/judgement.hpp"

namespace lcdqc {

/// What is wrong with a photograph, and not with the module in it.
struct Flaw {
    std::string reason;  ///< It says where, and what to do.
    std::optional<Place> place;
};

/// Nothing if every dot can be taken as read, but for those under a blot.
std::optional<Flaw> flaw_of(const Aim& aim, const Bitmap& expected, const cv::Mat& photograph);

/// A box in the millimetres of the glass as it was seen.
Place place_of(const cv::Rect2d& area_mm);

}  // namespace lcdqc
