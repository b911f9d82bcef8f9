#include "inspection/vision/aim/dot_reading.hpp"

#include <array>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/dot_grid.hpp"

namespace lcdqc::aiming {
namespace {

constexpr double colour_ground_dots = 3;
/// Overexposed strokes swell until a dot between two of them is nearly as bright. A steeper curve thins them again.
constexpr std::array bloom_powers{2.2, 5.0};
constexpr double plain_clarity = 25;  // clearer than this, no other curve is tried

cv::Mat3f read_colours(const View& colour, const Glass& glass, const GridMap& map) {
    const DotReader reader(glass, colour.map_of(map));
    std::vector<cv::Mat> channels;
    cv::split(colour.image, channels);
    for (auto& channel : channels) {
        channel = reader.read(channel);
    }
    cv::Mat3f colours;
    cv::merge(channels, colours);
    return colours;
}

/// Reads the gaps between cells as the dots of a glass that has one narrow dot in each.
cv::Mat3f read_gaps(const View& colour, const Placement& placement) {
    auto glass = placement.glass;
    if (glass.x.cells == 1) {
        return {};
    }
    const double first_mm = (glass.x.cell_size_mm() + glass.x.cell_pitch_mm) / 2;
    glass.x = {.cells = glass.x.cells - 1, .dots_per_cell = 1, .cell_pitch_mm = glass.x.cell_pitch_mm};
    const cv::Matx33d to_first(1, 0, first_mm, 0, 1, 0, 0, 0, 1);
    return read_colours(colour, glass, {placement.map.perspective() * to_first, placement.map.lens()});
}

cv::Mat detail_of(const cv::Mat& dots) {
    cv::Mat ground;
    cv::GaussianBlur(dots, ground, {}, colour_ground_dots);
    return dots - ground;
}

cv::Vec3f best_mix(const cv::Mat3f& colours, const cv::Mat1f& drive) {
    const cv::Mat3f colour_detail = detail_of(colours);
    const cv::Mat1f drive_detail = detail_of(drive);
    ColourMix mix;
    for (int dot = 0; dot < static_cast<int>(colours.total()); ++dot) {
        mix.add(colour_detail(dot), drive_detail(dot));
    }
    return mix.weights();
}

cv::Mat3f curved(const cv::Mat3f& colours, double power) {
    cv::Mat3f result;
    if (!colours.empty()) {
        cv::pow(colours / 255, power, result);
        result *= 255;
    }
    return result;
}

cv::Mat1f mixed(const cv::Mat3f& colours, const cv::Vec3f& mix) {
    return colours.empty() ? cv::Mat() : View{colours}.mixed(mix).image;
}

}  // namespace

Reading read_dots(const View& colour, const Placement& placement, const Bitmap& expected) {
    const auto dots = read_colours(colour, placement.glass, placement.map);
    const auto gaps = read_gaps(colour, placement);
    const auto read = [&](double power) {
        const auto colours = curved(dots, power);
        const auto mix = best_mix(colours, drive_of(expected, placement.glass));
        return decide_dots({mixed(colours, mix), mixed(curved(gaps, power), mix)}, expected, placement.glass);
    };
    auto best = read(1);
    for (const double power : bloom_powers) {
        if (best.clarity >= plain_clarity) {
            break;
        }
        if (auto other = read(power); other.misfit < best.misfit) {
            best = std::move(other);
        }
    }
    return best;
}

}  // namespace lcdqc::aiming
