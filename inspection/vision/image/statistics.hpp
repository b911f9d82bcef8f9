#pragma once

#include <opencv2/core.hpp>
#include <vector>

namespace lcdqc {

constexpr double square(double value) {
    return value * value;
}

/// The value that `share` of the values lie below; 0 of none.
float quantile(std::vector<float> values, double share);
float median(std::vector<float> values);

/// The mean of all but the highest and lowest tenths. Unlike a median, it is finer than the steps of 8-bit values.
float middle_mean(std::vector<float> values);

/// The standard deviation of the bulk of the values, unmoved by a few wild ones.
float spread(std::vector<float> values);

/// The values of `image` where `mask` is set, or all of them.
std::vector<float> values_of(const cv::Mat1f& image, const cv::Mat1b& mask = {});

/// The share of a Gaussian blur of `sigma` that falls short of `distance`: the profile of a blurred edge.
double blurred_edge(double distance, double sigma);

}  // namespace lcdqc
