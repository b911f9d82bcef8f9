#pragma once

#include <map>
#include <optional>

#include "inspection/vision/dots/hue_change.hpp"
#include "inspection/vision/image/frame.hpp"

namespace lcdqc {

/// The light of every dot in every step under the main light, with the light's flicker taken out.
struct DotLevels {
    static constexpr int points_each_way = 4;

    std::map<Purpose, cv::Mat1f> dots;
    std::map<Purpose, double> gain;  ///< Each frame's light over the all-off frame's, read off the bare glass.
    cv::Mat1f bare;                  ///< Each dot unpowered; where that cannot be seen, going by the margins.
    /// All off and all on at a square of points that reaches nearly to each dot's edges.
    cv::Mat1f off_points;
    cv::Mat1f on_points;
    std::optional<HueChange> hue_change;  ///< Of the typical dot, where the all-on frame is in colour.

    [[nodiscard]] const cv::Mat1f& off() const { return dots.at(Purpose::all_off); }
    [[nodiscard]] const cv::Mat1f& on() const { return dots.at(Purpose::all_on); }
};

/// `map` is for the whole frame, and `open_mm` is the glass that the bezel leaves in sight.
DotLevels read_dot_levels(const FrameSet& frames, const Glass& glass, const Rig& rig, const GridMap& map,
                          const cv::Rect2d& open_mm);

}  // namespace lcdqc
