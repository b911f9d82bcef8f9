#pragma once

#include <opencv2/core.hpp>
#include <optional>
#include <string>
#include <vector>

#include "inspection/aim/covers.hpp"
#include "inspection/vision/geometry/grid_map.hpp"
#include "patterns/bitmap.hpp"
#include "patterns/glass.hpp"

namespace lcdqc {

struct DotDifference {
    int row = 0;
    int column = 0;
    int expected = 0;
    int seen = 0;
};

/// The standard deviation of the Gaussian blur that best explains the dots' edges.
struct Focus {
    double blur_px = 0;
    double blur_dots = 0;

    [[nodiscard]] bool sharp() const;
};

/// Of the brightest colour channel over the dot area, in coded values.
struct Exposure {
    enum class State { dark, good, clipped };

    double level = 0;  ///< Of the bright parts, from 0 to 1.
    double clipped_share = 0;

    [[nodiscard]] State state() const;
};

/// What one photograph shows of a module.
struct Aim {
    Glass glass;  ///< The catalog's, with the gaps between cells as they were seen.
    GridMap map;
    Quad corners;
    bool in_frame = false;  ///< Dots outside the frame read as its edge does.
    /// The standard deviation of the least sure cell's place. It is large where few cells show anything.
    double corner_doubt_dots = 0;
    cv::Mat1f place_doubt_dots;  ///< The same for each dot.
    Bitmap dots;
    std::vector<DotDifference> differences;
    aiming::Reading reading;  ///< How sure each dot is.
    std::vector<aiming::Cover> covers;
    cv::Mat1b hidden;               ///< The sites under them.
    bool dots_beyond_grid = false;  ///< So the module is larger, or shows a repeating pattern out of step.
    bool counted = true;            ///< False for solid blocks whose single dots do not show: a row may be missing.
    Focus focus;
    Exposure exposure;
    double pixels_per_mm = 0;
    double pixels_per_dot = 0;
    double turn_degrees = 0;  ///< Clockwise.
};

enum class Effort { upright_only, every_view };

/// Throws std::invalid_argument if `expected` does not suit the glass, or has too little in it to be found.
void check_pattern(const Glass& glass, const Bitmap& expected);

/// Finds the dot grid that shows `expected`, or much of it, and reads every dot. Nothing if there is no such grid.
/// `photograph` is sRGB-coded, 8 or 16 bits, grey or BGR.
/// Throws as `check_pattern` does.
std::optional<Aim> aim(const cv::Mat& photograph, const Glass& glass, const Bitmap& expected,
                       Effort effort = Effort::every_view);

/// The photograph as 8-bit BGR.
cv::Mat3b to_plain_colour(const cv::Mat& photograph);

}  // namespace lcdqc
