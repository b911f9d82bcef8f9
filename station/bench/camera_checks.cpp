#include "station/bench/camera_checks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "inspection/vision/image/linear_light.hpp"
#include "station/bench/sighting.hpp"
#include "station/cycle/measure.hpp"

namespace lcdqc {
namespace {

// Of full scale, in linear light. A bright spot needs room above the glass, and noise needs the glass well above black.
constexpr double least_level = 0.3;
constexpr double best_level = 0.55;
constexpr double most_level = 0.8;
constexpr double clipped_level = 0.97;
constexpr double bright_part = 0.97;
constexpr int exposure_tries = 4;
constexpr double longest_exposure_ms = 1000;

/// Half, give or take. Mistaking linear for sRGB gives 0.22, and the reverse 0.73.
constexpr double least_half = 0.44;
constexpr double most_half = 0.56;
constexpr double ignored_half = 0.85;

constexpr double scale_tolerance = 1.02;

/// Of the brightest channel, in the bright parts of the frame.
double level_of(const cv::Mat& image) {
    constexpr int block_px = 4;
    const auto small = shrink_to_linear(image, block_px);
    cv::Mat1f brightest;
    cv::reduce(small.reshape(1, static_cast<int>(small.total())), brightest, 1, cv::REDUCE_MAX);
    float* first = brightest[0];
    float* wanted = first + static_cast<int>(bright_part * brightest.rows);
    std::nth_element(first, wanted, first + brightest.rows);
    return *wanted;
}

std::optional<double> exposure_under(const UnitUnderTest& unit, bool lamp) {
    return (lamp ? unit.exposures().lamp : unit.exposures().backlight).exposure_ms;
}

}  // namespace

Check check_exposure(UnitUnderTest& unit) {
    std::vector<std::string> seen;
    std::vector<std::string> remedies;
    const bool backlit = unit.glass().backlight != Backlight::none;
    for (const auto purpose :
         backlit ? std::vector{Purpose::address, Purpose::lamp_address} : std::vector{Purpose::address}) {
        const bool lamp = step_for(unit.glass(), purpose).lamp;
        const char* light = lamp ? "lamp" : "backlight";
        double level = level_of(photograph_step(unit, purpose));
        seen.push_back(fmt::format("{:.0f} % of full scale by the {}", 100 * level, light));
        const auto good = [&] { return level >= least_level && level <= most_level; };
        if (good()) {
            continue;
        }
        const auto first_ms = exposure_under(unit, lamp);
        for (int attempt = 0; first_ms && attempt < exposure_tries && !good(); ++attempt) {
            const double ms =
                *exposure_under(unit, lamp) * (level > clipped_level ? 0.3 : best_level / std::max(level, 0.02));
            if (ms > longest_exposure_ms) {
                break;
            }
            unit.set_exposure(lamp, ms);
            level = level_of(photograph_step(unit, purpose));
        }
        if (good()) {
            remedies.push_back(
                fmt::format("set exposure_ms = {:.3g} under [camera.{}]", *exposure_under(unit, lamp), light));
            continue;
        }
        if (first_ms) {
            unit.set_exposure(lamp, *first_ms);
        }
        remedies.push_back(level < least_level
                               ? fmt::format("see that the {} lights and the lens is open, or expose for longer", light)
                               : fmt::format("dim the {}, or close the aperture", light));
    }
    const auto detail = fmt::to_string(fmt::join(seen, ", "));
    return remedies.empty() ? Check::ok("exposure", detail)
                            : Check::failed("exposure", detail, fmt::to_string(fmt::join(remedies, ", and ")));
}

Check check_linearity(UnitUnderTest& unit) {
    const bool lamp = step_for(unit.glass(), Purpose::address).lamp;
    const double full = mean_light(photograph_step(unit, Purpose::address));
    const auto ms = exposure_under(unit, lamp);
    if (!ms) {
        return Check::warning("camera settings", "they cannot be read from here",
                              "set exposure, gain, focus and white balance to manual on the camera, and leave them");
    }
    unit.set_exposure(lamp, *ms / 2);
    const double half = mean_light(photograph_step(unit, Purpose::address));
    // The camera may have rounded the time.
    const double share = half / std::max(full, 1e-6) * *ms / 2 / exposure_under(unit, lamp).value();
    unit.set_exposure(lamp, *ms);
    const auto detail = fmt::format("half the exposure gives {:.0f} % of the light", 100 * share);
    if (share > ignored_half) {
        return Check::failed("camera settings", detail,
                             "the camera ignores its exposure or makes up for it: use another");
    }
    if (share < least_half || share > most_half) {
        return Check::failed(
            "camera settings", detail,
            share < least_half
                ? "set transfer = \"linear\" under [camera], or switch the camera's own contrast curve off"
                : "set transfer = \"srgb\" under [camera], or set its black_level");
    }
    return Check::ok("camera settings", detail);
}

Check check_focus(UnitUnderTest& unit, const Aim& found) {
    const double blur_px = measure_focus(unit, found).blur_px;
    const auto detail = fmt::format("edges are blurred by {:.1f} pixels", blur_px);
    return blur_px <= most_blur_px ? Check::ok("focus", detail)
                                   : Check::failed("focus", detail, "refocus with `lcdqc aim MODULE --watch`");
}

Check check_resolution(const Aim& found, const Standard& standard) {
    const double pixel_mm = 1 / found.pixels_per_mm;
    const double needed_mm = standard.limits.line.ignore_width_mm;
    const auto detail = fmt::format("{:.4f} mm a pixel", pixel_mm);
    return pixel_mm <= needed_mm * scale_tolerance
               ? Check::ok("resolution", detail)
               : Check::warning("resolution", detail + ", so fine marks will be listed as not judged",
                                fmt::format("move closer or use more pixels, for {} mm or less", needed_mm));
}

Check check_contrast(UnitUnderTest& unit, const Aim& found, const Standard& standard) {
    const double ratio = contrast_ratio(photograph_step(unit, Purpose::address), found);
    const auto detail = fmt::format("{:.1f} to 1", ratio);
    return ratio >= standard.limits.min_contrast_ratio
               ? Check::ok("contrast", detail)
               : Check::failed(
                     "contrast", detail,
                     "shade the glass from the room, and see `lcdqc characterize` for its best drive voltage");
}

}  // namespace lcdqc
