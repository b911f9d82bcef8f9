#include "inspection/vision/dots/hue_change.hpp"

#include <algorithm>
#include <cmath>

namespace lcdqc {
namespace {

// IEC 61966-2-1's curve, but for its straight foot, which only black has to do with.
constexpr double srgb_power = 2.4;
const cv::Vec3d luma_weights(0.114, 0.587, 0.299);  // JPEG's, for blue, green and red

double light_of_luma(const cv::Vec3d& bgr) {
    double coded = 0;
    for (int channel = 0; channel < 3; ++channel) {
        coded += luma_weights[channel] * std::pow(std::max(bgr[channel], 0.0), 1 / srgb_power);
    }
    return std::pow(coded, srgb_power);
}

}  // namespace

double HueChange::drive_for(double seen_share) const {
    const double off_light = light_of_luma(off);
    const double swing = light_of_luma(on) - off_light;
    if (std::abs(swing) < 1e-6 || seen_share <= 0 || seen_share >= 1) {
        return seen_share;
    }
    double low = 0;
    double high = 1;
    for (int round = 0; round < 20; ++round) {
        const double drive = (low + high) / 2;
        ((light_of_luma(off + drive * (on - off)) - off_light) / swing < seen_share ? low : high) = drive;
    }
    return low;
}

}  // namespace lcdqc
