#include "inspection/vision/image/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace lcdqc {

float quantile(std::vector<float> values, double share) {
    if (values.empty()) {
        return 0;
    }
    const auto rank = static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
    const auto wanted = std::min(values.begin() + rank, values.end() - 1);
    std::nth_element(values.begin(), wanted, values.end());
    return *wanted;
}

float median(std::vector<float> values) {
    return quantile(std::move(values), 0.5);
}

float middle_mean(std::vector<float> values) {
    if (values.empty()) {
        return 0;
    }
    const auto low = values.begin() + std::ssize(values) / 10;
    const auto high = values.end() - std::ssize(values) / 10;
    std::nth_element(values.begin(), low, values.end());
    std::nth_element(low, high, values.end());
    return static_cast<float>(std::accumulate(low, high, 0.0) / static_cast<double>(high - low));
}

float spread(std::vector<float> values) {
    constexpr float deviations_per_median_miss = 1.4826F;
    const float middle = median(values);
    for (auto& value : values) {
        value = std::abs(value - middle);
    }
    return deviations_per_median_miss * median(std::move(values));
}

std::vector<float> values_of(const cv::Mat1f& image, const cv::Mat1b& mask) {
    std::vector<float> values;
    values.reserve(image.total());
    for (int row = 0; row < image.rows; ++row) {
        for (int column = 0; column < image.cols; ++column) {
            if (mask.empty() || mask(row, column) != 0) {
                values.push_back(image(row, column));
            }
        }
    }
    return values;
}

double blurred_edge(double distance, double sigma) {
    return std::erfc(-distance / (sigma * std::numbers::sqrt2)) / 2;
}

}  // namespace lcdqc
