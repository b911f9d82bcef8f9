#pragma once

#include <opencv2/core.hpp>

#include "inspection/vision/geometry/grid_map.hpp"
#include "patterns/glass.hpp"

namespace lcdqc::aiming {

/// The glass with the gaps between cells that it was seen to have, and where it lies in the photograph.
struct Placement {
    Glass glass;
    GridMap map;

    /// The side of a dot in pixels, at the middle of the glass.
    [[nodiscard]] double dot_px() const;
};

/// A placement as numbers that each have a likely range, so that a few characters can stand for the whole glass.
struct Pose {
    enum Term { x_px, y_px, log_dot_px, turn, log_aspect, shear, lean_x, lean_y, gap_x, gap_y, distortion, count };
    using Terms = cv::Vec<double, count>;
    using Matrix = cv::Matx<double, count, count>;

    Glass glass;
    cv::Size frame;
    /// The point of the catalog's glass that lies at `x_px`, `y_px`, and where the other terms are taken.
    cv::Point2d anchor_mm;
    Terms terms;

    [[nodiscard]] Placement placement() const;
    /// The same view with the grid moved along the glass.
    [[nodiscard]] Pose slid(cv::Point2d by_mm) const;
    /// The pixels that one dot's pitch across (first column) and down (second) spans at the anchor.
    [[nodiscard]] cv::Matx22d axes() const;
    /// What each term is taken to be before anything is measured, and its standard deviation.
    [[nodiscard]] Terms usual() const;
    [[nodiscard]] Terms leeway() const;
    /// Whether a camera could see a module so.
    [[nodiscard]] bool plausible() const;
};

}  // namespace lcdqc::aiming
