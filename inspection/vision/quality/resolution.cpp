#include "inspection/vision/quality/resolution.hpp"

#include <fmt/format.h>

namespace lcdqc {
namespace {

// In units of the blur's sigma, or of a pixel where that is larger.
constexpr double diameter_doubt = 0.5;
constexpr double length_doubt = 4;
constexpr double width_doubt = 0.15;

// Pixels across the largest mark that is ignored. A line is sized from its light, a spot needs a core, a bubble a rim.
constexpr double line_pixels = 1;
constexpr double spot_pixels = 3;
constexpr double bubble_pixels = 6;

constexpr double most_blur_pixels = 1.8;  // a lens of sigma 1.5 behind a Bayer sensor's own blur
constexpr double scale_tolerance = 1.02;  // so that a camera set to just the figure asked for is enough

}  // namespace

Uncertainty uncertainty_of(const Golden& golden) {
    const double grain_mm = golden.pixel_mm() * std::max(golden.rig.blur_px, 1.0);
    return {diameter_doubt * grain_mm, length_doubt * grain_mm, width_doubt * grain_mm};
}

std::map<Kind, std::string> too_fine_for(const Golden& golden, const Limits& limits) {
    const double pixel_mm = golden.pixel_mm();
    const double blur_mm = golden.rig.blur_px * pixel_mm;
    std::map<Kind, std::string> kinds;
    for (const auto& [kind, needed_mm] : {std::pair(Kind::line, limits.line.ignore_width_mm / line_pixels),
                                          std::pair(Kind::spot, limits.spot.ignore_mm / spot_pixels),
                                          std::pair(Kind::bubble, limits.bubble.ignore_mm / bubble_pixels)}) {
        if (pixel_mm > needed_mm * scale_tolerance) {
            kinds[kind] = fmt::format("needs {:.3f} mm a pixel or finer; the camera has {:.3f}", needed_mm, pixel_mm);
        } else if (blur_mm > needed_mm * most_blur_pixels * scale_tolerance) {
            kinds[kind] = fmt::format("needs a blur of {:.3f} mm or less; the lens has {:.3f}",
                                      needed_mm * most_blur_pixels, blur_mm);
        }
    }
    return kinds;
}

}  // namespace lcdqc
