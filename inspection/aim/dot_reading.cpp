#include "inspection/aim/dot_reading.hpp"

#include <array>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/geometry/dot_grid.hpp"
#include "inspection/vision/image/statistics.hpp"

namespace lcdqc::aiming {
namespace {

constexpr double colour_ground_dots = 3;
/// Overexposed strokes swell until a dot between two of them is nearly as bright. A steeper curve thins them again.
constexpr std::array bloom_powers{2.2, 5.0};
constexpr double plain_clarity = 25;  // clearer than this, no other curve is tried

cv::Mat detail_of(const cv::Mat& dots) {
    cv::Mat ground;
    cv::GaussianBlur(dots, ground, {}, colour_ground_dots);
    return dots - ground;
}

ColourMix mix_for(const cv::Mat3f& colours, const cv::Mat1f& drive, const cv::Mat1b& hidden) {
    const cv::Mat3f colour_detail = detail_of(colours);
    const cv::Mat1f drive_detail = detail_of(drive);
    const auto near_hidden = grown(hidden, static_cast<int>(colour_ground_dots));
    ColourMix mix;
    for (int dot = 0; dot < static_cast<int>(colours.total()); ++dot) {
        if (near_hidden(dot) == 0) {
            mix.add(colour_detail(dot), drive_detail(dot));
        }
    }
    return mix;
}

cv::Mat3f curved(const cv::Mat3f& colours, double power) {
    cv::Mat3f result;
    cv::pow(cv::max(cv::Mat(colours / 255), 0), power, result);
    return result * 255;
}

}  // namespace

Reading read_dots(const View& colour, const Placement& placement, const Bitmap& expected, const cv::Mat1b& hidden) {
    const auto& glass = placement.glass;
    const Sites sites(glass);
    const cv::Mat1b left_out = hidden.empty() ? cv::Mat1b(sites.size(), 0) : hidden;
    const cv::Mat3f photographed = sites.read(colour.image, colour.map_of(placement.map));
    const auto read = [&](double power) {
        const auto colours = curved(photographed, power);
        const auto mix = [&](const Bitmap& dots) {
            return mix_for(sites.to_dots(colours), drive_of(dots, glass), sites.to_dots(left_out));
        };
        const auto decide = [&](const cv::Vec3f& weights, const Bitmap& guide) {
            return decide_dots(View{colours}.mixed(weights).image, left_out, sites, guide, glass);
        };
        // The best mix for the expected dots would be the one in which dead dots look most alive. So they give only
        // the plain colour of a lit dot, and the best mix is that for the dots which it shows.
        const auto first = decide(mix(expected).direction(), expected).dots;
        auto reading = decide(mix(first).weights(), first);
        const cv::Mat1f off = sites.to_dots(reading.seen) - drive_of(expected, glass);
        const double misfit = cv::mean(cv::min(cv::Mat(off.mul(off)), 1), ~sites.to_dots(left_out))[0];
        return std::pair(std::move(reading), misfit);
    };
    auto [best, least_misfit] = read(1);
    for (const double power : bloom_powers) {
        if (best.clarity >= plain_clarity) {
            break;
        }
        if (auto [other, misfit] = read(power); misfit < least_misfit) {
            best = std::move(other);
            least_misfit = misfit;
        }
    }
    best.colours = photographed;
    return best;
}

int dots_on_rim(const Reading& reading) {
    constexpr float plainly_lit = 0.7F;
    constexpr float plainly_unlit = 0.35F;
    constexpr float beyond_lit = 1.4F;
    const auto& seen = reading.seen;
    int count = 0;
    for (const cv::Mat1f& side : {seen.row(0), seen.row(seen.rows - 1), seen.col(0), seen.col(seen.cols - 1)}) {
        bool after_unlit = false;
        for (const float value : side) {
            const bool lit = value > plainly_lit && value < beyond_lit;
            count += lit && after_unlit ? 1 : 0;
            after_unlit = value < plainly_unlit || (after_unlit && value <= plainly_lit);
        }
    }
    return count;
}

bool reads_inverted(const Reading& reading, const Glass& glass) {
    constexpr double nearer_lit = 0.6;
    const Sites sites(glass);
    const cv::Mat1b bare =
        glass.is_character() ? cv::Mat(sites.kinds() == Sites::column_gap) : sites.kinds() == Sites::rim;
    return median(values_of(reading.seen, bare)) > nearer_lit;
}

}  // namespace lcdqc::aiming
