#pragma once

#include <opencv2/core.hpp>

namespace lcdqc {

/// A dot's linear BGR colours, where driving it changes its hue: from blue to white on most negative glass.
struct HueChange {
    cv::Vec3d off;
    cv::Vec3d on;

    /// Luma is a sum of coded channels, so on the way between two hues its light is not in step with the true light.
    /// This gives the share of the way that a dot has gone, from the share that its luma shows.
    [[nodiscard]] double drive_for(double seen_share) const;
};

}  // namespace lcdqc
