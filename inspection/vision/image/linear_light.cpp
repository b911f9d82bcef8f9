#include "inspection/vision/image/linear_light.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace lcdqc {
namespace {

// IEC 61966-2-1, with the columns in OpenCV's order: blue, green, red.
const cv::Matx33d bgr_to_xyz(0.1805, 0.3576, 0.4124, 0.0722, 0.7152, 0.2126, 0.9505, 0.1192, 0.0193);

template <typename Code>
const std::vector<float>& linear_table() {
    static const auto table = [] {
        constexpr double full = std::numeric_limits<Code>::max();
        std::vector<float> values;
        for (int code = 0; code <= full; ++code) {
            const double coded = code / full;
            values.push_back(
                static_cast<float>(coded <= 0.04045 ? coded / 12.92 : std::pow((coded + 0.055) / 1.055, 2.4)));
        }
        return values;
    }();
    return table;
}

template <typename Code>
cv::Mat shrink(const cv::Mat& coded, int factor) {
    const float* linear = linear_table<Code>().data();
    const int channels = coded.channels();
    cv::Mat small(coded.rows / factor, coded.cols / factor, CV_32FC(channels));
    const float share = 1.0F / static_cast<float>(factor * factor);
    const int length = small.cols * factor * channels;
    std::vector<float> sums(length);
    for (int row = 0; row < small.rows; ++row) {
        auto* out = small.ptr<float>(row);
        float* column_sums = factor == 1 ? out : sums.data();
        for (int line = 0; line < factor; ++line) {
            const auto* in = coded.ptr<Code>(row * factor + line);
            if (line == 0) {
                std::transform(in, in + length, column_sums, [&](Code code) { return linear[code]; });
            } else {
                std::transform(in, in + length, column_sums, column_sums,
                               [&](Code code, float sum) { return sum + linear[code]; });
            }
        }
        for (int block = 0; factor > 1 && block < length; block += factor * channels) {
            for (int channel = 0; channel < channels; ++channel) {
                float sum = 0;
                for (int at = channel; at < factor * channels; at += channels) {
                    sum += column_sums[block + at];
                }
                *out++ = sum * share;
            }
        }
    }
    return small;
}

}  // namespace

cv::Mat1f to_linear(const cv::Mat& coded) {
    return shrink_to_linear(coded, 1);
}

cv::Mat shrink_to_linear(const cv::Mat& coded, int factor) {
    return coded.depth() == CV_16U ? shrink<std::uint16_t>(coded, factor) : shrink<std::uint8_t>(coded, factor);
}

cv::Mat to_srgb(const cv::Mat& linear) {
    const auto& table = linear_table<std::uint8_t>();
    cv::Mat coded(linear.size(), CV_8UC(linear.channels()));
    for (int row = 0; row < linear.rows; ++row) {
        const auto* in = linear.ptr<float>(row);
        std::transform(in, in + static_cast<std::ptrdiff_t>(linear.cols) * linear.channels(),
                       coded.ptr<std::uint8_t>(row), [&](float light) {
                           return static_cast<std::uint8_t>(std::lower_bound(table.begin(), table.end() - 1, light) -
                                                            table.begin());
                       });
    }
    return coded;
}

double luminance(const cv::Vec3d& bgr) {
    return (bgr_to_xyz * bgr)[1];
}

cv::Vec2d chromaticity(const cv::Vec3d& bgr) {
    const cv::Vec3d xyz = bgr_to_xyz * bgr;
    return cv::Vec2d(4 * xyz[0], 9 * xyz[1]) / std::max(xyz[0] + 15 * xyz[1] + 3 * xyz[2], 1e-9);
}

}  // namespace lcdqc
