#pragma once

#include <span>
#include <vector>

#include "inspection/aim/patch.hpp"

namespace lcdqc::aiming {

/// The search works on a copy of the photograph that has this many pixels to a dot.
inline constexpr double search_dot_px = 2;

/// A few patches side by side: enough to tell from clutter, and too small for perspective to matter.
struct Seed {
    std::span<const Patch> patches;
    cv::Point2d anchor_mm;
    /// As many places that stand out of the pattern as lie beside them, in dots from the anchor.
    std::vector<cv::Vec2d> lit;
    std::vector<cv::Vec2d> unlit;
};

/// The pattern's most detailed parts. They point at `patches`.
std::vector<Seed> choose_seeds(const Glass& glass, const cv::Mat1f& drive, std::span<const Patch> patches);

/// A place that looks somewhat like a seed.
struct Lead {
    const Seed* seed = nullptr;
    Pose pose;
    double sign = 1;  ///< 1 if its lit dots are brighter, else -1.
    double score = 0;
};

/// Tries each seed at each pixel, turned and shaped as each of `shapes` is. The best `count` leads, best first.
std::vector<Lead> find_leads(const View& grey, const std::vector<Seed>& seeds, const std::vector<Pose>& shapes,
                             std::size_t count);

}  // namespace lcdqc::aiming
