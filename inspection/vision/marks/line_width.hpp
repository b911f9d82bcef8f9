#pragma once

#include "inspection/vision/marks/line_blur.hpp"

namespace lcdqc {

/// Sums of the share of light that a line takes, or adds, and of its square and cube: for one pixel of its length.
struct Shadow {
    double blocked = 0;
    double squares = 0;
    double cubes = 0;

    void add(double depth, double weight);
    Shadow& operator+=(const Shadow& other);
    [[nodiscard]] Shadow over(double length_px) const;

    /// How wide it looks, whatever its opacity. The powers weigh its core, and so leave out the noise of its fringe.
    [[nodiscard]] double spread_px() const;
};

/// A fine dark line blocks the same light as a wider, paler one, and only its spread tells them apart. This averages
/// the widths that block that light, each by how well it gives that spread and how common its opacity is.
/// `spread_doubt_share` is one sigma of the noise in the spread.
double line_width_px(const Shadow& shadow, double spread_doubt_share, const EdgeShape& edge, bool bright);

}  // namespace lcdqc
