#pragma once

#include <vector>

#include "inspection/aim/dot_levels.hpp"

namespace lcdqc::aiming {

/// A part of the glass, several dots across, that looks like neither lit nor unlit dots.
struct Cover {
    enum class Kind {
        glare,
        blot,        ///< Nearly black, with a sharp edge.
        obstruction  ///< As dark, but along an edge or without an outline: the bezel, a finger, a deep shadow.
    };

    Kind kind = Kind::glare;
    cv::Rect2d area_mm;
    cv::Mat1b sites;  ///< Those that it hides, with its fringe.
};

std::vector<Cover> find_covers(const Reading& reading, const Sites& sites, const Bitmap& expected, const Glass& glass);

}  // namespace lcdqc::aiming
