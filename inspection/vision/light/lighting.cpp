#include "inspection/vision/light/lighting.hpp"

#include <algorithm>
#include <numeric>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/geometry/dot_grid.hpp"
#include "inspection/vision/image/linear_light.hpp"

namespace lcdqc {
namespace {

constexpr double site_step_mm = 0.25;
constexpr double bezel_clearance_mm = 0.4;
constexpr double dot_clearance_mm = 0.07;  // as a blur: a site is clear where next to none of a dot reaches it
constexpr double max_dot_share = 0.02;
constexpr double bright_mark_share = 1.3;
constexpr int min_clear_sites = 20;
constexpr double strongest_falloff = -0.6;
constexpr float clipped_light = 0.97F;
constexpr double grey_uv = 1e-4;
constexpr double glare_share = 0.25;  // of the glass's own colour shift, that the lamp's glare may hide

Raster sites_of(const Glass& glass, double step_mm) {
    return Raster::over({view_corners(glass)[0], view_corners(glass)[2]}, step_mm, bezel_clearance_mm);
}

/// Each site's place in the frame, with the corner at a distance of 1 from the centre.
cv::Mat2f field_positions(const GridMap& map, const Raster& sites) {
    const auto& lens = map.lens();
    return (pixels_of(map, sites) - cv::Scalar(lens.centre.x, lens.centre.y)) / lens.radius_px;
}

/// A powered module's idle dots tint the glass, so it is read between them.
cv::Mat1b clear_sites(const Step& step, const Glass& glass, const Raster& sites) {
    const cv::Mat1f driven(glass.rows(), glass.columns(), step.power ? 1.0F : 0.0F);
    return draw_dots(driven, glass, sites, dot_clearance_mm) < max_dot_share;
}

/// On dark glass one small hole lets through enough white light to tint a whole zone.
cv::Mat1b bright_marks(const cv::Mat3f& colours) {
    cv::Mat1f light;
    cv::cvtColor(colours, light, cv::COLOR_BGR2GRAY);
    cv::Mat1f around;
    cv::medianBlur(light, around, 5);
    return light > bright_mark_share * around;
}

/// Clear sites crowd at the rim of the glass, and would give a zone its rim's light. So each column's gaps between
/// them are bridged by straight lines, and counted as clear.
void bridge_gaps(cv::Mat3f& colours, cv::Mat1b& clear) {
    for (int column = 0; column < colours.cols; ++column) {
        for (int row = 0, above = -1; row < colours.rows; ++row) {
            if (clear(row, column) == 0) {
                continue;
            }
            for (int gap = above + 1; above >= 0 && gap < row; ++gap) {
                const float share = static_cast<float>(gap - above) / static_cast<float>(row - above);
                colours(gap, column) = colours(above, column) * (1 - share) + colours(row, column) * share;
                clear(gap, column) = 255;
            }
            above = row;
        }
    }
}

Lighting::Zones zones_of(const FrameSet& frames, Purpose purpose, const Glass& glass, const Rig& rig,
                         const GridMap& map) {
    const auto sites = sites_of(glass, site_step_mm);
    cv::Mat3f colours = rectify(frames[purpose].colour, map.shrunk(rig.shrink), sites);
    cv::Mat3f passed;
    cv::cvtColor(falloff_on(sites, rig, map), passed, cv::COLOR_GRAY2BGR);
    colours /= passed;
    cv::Mat1b clear = clear_sites(frames.step(purpose), glass, sites) & ~bright_marks(colours);
    constexpr int count = Lighting::zones_each_way;
    const auto corner = [&](int column, int row) {
        return cv::Point(column * colours.cols / count, row * colours.rows / count);
    };
    std::array<cv::Rect, 9> areas;
    std::ranges::generate(areas, [&, zone = -1]() mutable {
        ++zone;
        return cv::Rect(corner(zone % count, zone / count), corner(zone % count + 1, zone / count + 1));
    });
    const bool all_clear =
        std::ranges::all_of(areas, [&](cv::Rect area) { return cv::countNonZero(clear(area)) >= min_clear_sites; });
    if (all_clear) {
        bridge_gaps(colours, clear);
    }
    Lighting::Zones zones;
    std::ranges::transform(areas, zones.begin(), [&](cv::Rect area) {
        return cv::Vec3d(cv::mean(colours(area), all_clear ? clear(area) : cv::Mat1b()).val);
    });
    return zones;
}

cv::Vec3d whole(const Lighting::Zones& zones) {
    return std::accumulate(zones.begin(), zones.end(), cv::Vec3d());
}

double distance_uv(const cv::Vec3d& one, const cv::Vec3d& other) {
    return cv::norm(chromaticity(one) - chromaticity(other));
}

/// Against the golden sample zone by zone, which takes out the lens's own shading of colour.
double widest_zone_uv(const Lighting::Zones& unit, const Lighting::Zones& golden) {
    double widest = 0;
    for (std::size_t one = 0; one < unit.size(); ++one) {
        for (std::size_t other = 0; other < one; ++other) {
            widest = std::max(widest, cv::norm(chromaticity(unit[one]) - chromaticity(golden[one]) -
                                               chromaticity(unit[other]) + chromaticity(golden[other])));
        }
    }
    return widest;
}

/// A shift that also shows under the lamp is the glass's. What it leaves unexplained is the backlight's.
double backlight_shift_uv(const Lighting& unit, const Golden& golden, double glass_uv, const Limits& limits) {
    const auto& good = golden.look.lighting;
    const double shift_uv = distance_uv(whole(unit.backlight), whole(good.backlight));
    if (glass_uv <= limits.background_color_uv) {
        return shift_uv;
    }
    if (golden.look.bright_dots) {
        return 0;  // dark glass returns too little of the lamp to say how much of the shift is its own
    }
    const auto through_this_glass =
        whole(good.backlight).mul(whole(unit.lamp)).div(whole(good.lamp) + cv::Vec3d::all(1e-9));
    return std::clamp(distance_uv(whole(unit.backlight), cv::Vec3d(through_this_glass.val)) - glare_share * glass_uv,
                      0.0, shift_uv);
}

}  // namespace

Lighting measure_lighting(const FrameSet& frames, const Glass& glass, const Rig& rig, const GridMap& map) {
    Lighting lighting{.lamp = zones_of(frames, Purpose::bare, glass, rig, map)};
    if (glass.backlight != Backlight::none) {
        lighting.backlight = zones_of(frames, plain_step(glass), glass, rig, map);
    }
    return lighting;
}

double measure_falloff(const FrameSet& frames, const Glass& glass, const Rig& rig, const GridMap& map) {
    const auto sites = sites_of(glass, site_step_mm);
    const cv::Mat1f light = rectify(frames[plain_step(glass)].small, map.shrunk(rig.shrink), sites);
    const auto positions = field_positions(map, sites);
    const auto clear = clear_sites(frames.step(plain_step(glass)), glass, sites);
    cv::Matx44d normal;
    cv::Vec4d pull;
    for (int site = 0; site < static_cast<int>(light.total()); ++site) {
        if (clear(site) != 0 && light(site) > 0) {
            const cv::Vec4d terms(1, positions(site)[0], positions(site)[1], positions(site).dot(positions(site)));
            normal += terms * terms.t();
            pull += terms * std::log(light(site));
        }
    }
    return std::clamp(normal.solve(pull, cv::DECOMP_SVD)[3], strongest_falloff, 0.0);
}

cv::Mat1f falloff_on(const Raster& raster, const Rig& rig, const GridMap& map) {
    const auto positions = field_positions(map, raster);
    cv::Mat1f passed;
    cv::transform(positions.mul(positions), passed, cv::Matx12d(rig.falloff, rig.falloff));
    cv::exp(passed, passed);
    return passed;
}

double clipped_share(const FrameSet& frames, const Glass& glass, const Rig& rig, const GridMap& map) {
    const auto pixels = pixels_of(map.shrunk(rig.shrink), sites_of(glass, 3 * site_step_mm));
    const auto share_in = [&](const cv::Mat& image) {
        cv::Mat light;
        cv::remap(image, light, pixels, cv::noArray(), cv::INTER_NEAREST, cv::BORDER_REPLICATE);
        cv::Mat1b in_range;
        cv::inRange(light, cv::Scalar::all(0), cv::Scalar::all(clipped_light), in_range);
        return 1 - cv::countNonZero(in_range) / static_cast<double>(in_range.total());
    };
    double most = 0;
    for (const auto& step : frames.steps()) {
        const auto& frame = frames[step.purpose];
        most = std::max(most, frame.colour.empty() ? share_in(frame.small) : share_in(frame.colour));
    }
    return most;
}

double brightness_share(const Lighting::Zones& unit, const Lighting::Zones& golden) {
    return luminance(unit[Lighting::centre]) / luminance(golden[Lighting::centre]);
}

bool is_grey(const Lighting& lighting) {
    const auto white = cv::Vec3d::all(1);
    return distance_uv(whole(lighting.lamp), white) < grey_uv &&
           (whole(lighting.backlight) == cv::Vec3d() || distance_uv(whole(lighting.backlight), white) < grey_uv);
}

void compare_lighting(const Lighting& unit, const Golden& golden, const Limits& limits, Readings& readings) {
    const auto& good = golden.look.lighting;
    const bool backlit = golden.glass.backlight != Backlight::none;
    if (backlit) {
        const auto [dimmest, brightest] = std::ranges::minmax(unit.backlight, {}, luminance);
        readings.uniformity_share = luminance(dimmest) / luminance(brightest);
        readings.brightness_share = brightness_share(unit.backlight, good.backlight);
    }
    if (golden.rig.monochrome || is_grey(unit)) {
        readings.unmeasured[Kind::background_color] = "colour needs a colour camera";
        if (backlit) {
            readings.unmeasured[Kind::backlight_color] = "brightness was judged; colour needs a colour camera";
            readings.unmeasured[Kind::backlight_uneven] = "uniformity was judged; colour needs a colour camera";
        }
        return;
    }
    readings.background_uv = distance_uv(whole(unit.lamp), whole(good.lamp));
    if (backlit) {
        readings.backlight_uv = backlight_shift_uv(unit, golden, *readings.background_uv, limits);
        readings.zone_uv = widest_zone_uv(unit.backlight, good.backlight);
    }
}

}  // namespace lcdqc
