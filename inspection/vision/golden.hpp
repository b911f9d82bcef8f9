#pragma once

#include <array>
#include <map>
#include <opencv2/core.hpp>
#include <optional>
#include <string>
#include <vector>

#include "inspection/vision/geometry/grid_map.hpp"
#include "inspection/vision/image/sharpening.hpp"
#include "patterns/sequence.hpp"

namespace lcdqc {

/// A shadow that stays on the same pixels whatever unit is seated.
struct Dust {
    cv::Rect area;
    cv::Mat1f transmission;
};

/// The camera, its lens and where it looks.
struct Rig {
    cv::Size frame;
    GridMap map;                 ///< Of the first golden sample, as it was seated.
    std::optional<Quad> window;  ///< The bezel's opening in mm, where one shows.
    int shrink = 1;              ///< Pixels of a frame to one of its small copy, each way.
    Sharpening sharpening;
    double blur_px = 0;  ///< The sigma of a dot's edge.
    double window_blur_px = 0;
    double falloff = 0;  ///< The natural logarithm of the light at a corner of the frame over that at its centre.
    bool monochrome = false;
    std::vector<Dust> dust;
    std::vector<Quad> seen;  ///< The pixels that each golden sample's glass covered: elsewhere dust is unknown.
};

/// The linear BGR colour of undriven glass, with the lens's fall-off taken out.
struct Lighting {
    static constexpr int zones_each_way = 3;
    static constexpr int centre = 4;
    using Zones = std::array<cv::Vec3d, 9>;

    Zones lamp;
    Zones backlight;  ///< Black where there is none.
};

/// What a good unit looks like on a rig.
struct Look {
    bool bright_dots = false;
    double on_over_off = 1;  ///< The light of a driven dot over that of an undriven one.
    double swing = 0;        ///< Their difference, over the light of the bare glass.
    Lighting lighting;
    std::map<Purpose, cv::Mat1f> shading;  ///< How the light varies over the glass; see blotches.hpp.
};

struct Golden {
    std::string module;
    Glass glass;
    int samples = 0;
    bool simulated = false;
    bool protective_film = false;
    /// Kept for the bench, which names them: camera settings, electrical readings.
    std::map<std::string, double> bench_values;

    Rig rig;
    Look look;

    /// At the middle of the glass.
    [[nodiscard]] double pixel_mm() const { return rig.map.pixel_mm_at(active_corners(glass)[2] / 2); }
};

}  // namespace lcdqc
