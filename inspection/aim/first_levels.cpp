#include "inspection/aim/first_levels.hpp"

#include <deque>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/image/statistics.hpp"

namespace lcdqc::aiming {
namespace {

constexpr double window_dots = 2.5;            // a Gaussian's sigma: about a character
constexpr double least_drive_variance = 0.03;  // a window needs lit and unlit dots to measure by
constexpr double plain_correlation = 0.75;
constexpr double best_windows_quantile = 0.9;  // a poor photograph has no plain window, so its best must serve
constexpr double near_best_share = 0.9;
constexpr int carry_reach = 2;
constexpr float carry_gain = 0.6F;
constexpr float most_carried_miss = 0.35F;  // of a step; more is not the light

/// The straight line from drive to value in a window about each site. Returns where that line can be trusted.
cv::Mat1b measure(const cv::Mat1f& values, const cv::Mat1f& drive, const cv::Mat1b& usable, Levels& levels) {
    constexpr double tiny = 1e-3;
    cv::Mat1f weights;
    usable.convertTo(weights, CV_32F, 1.0 / 255);
    const auto sum = [&](const cv::Mat1f& terms) {
        cv::Mat1f sums;
        cv::GaussianBlur(terms.mul(weights), sums, {}, window_dots, window_dots, cv::BORDER_CONSTANT);
        return sums;
    };
    const cv::Mat1f count = sum(cv::Mat1f(values.size(), 1.0F)) + square(tiny);
    const cv::Mat1f mean_drive = sum(drive) / count;
    const cv::Mat1f mean_value = sum(values) / count;
    const cv::Mat1f drive_variance = sum(drive.mul(drive)) / count - mean_drive.mul(mean_drive);
    const cv::Mat1f value_variance = sum(values.mul(values)) / count - mean_value.mul(mean_value);
    const cv::Mat1f covariance = sum(drive.mul(values)) / count - mean_drive.mul(mean_value);
    cv::Mat1f spreads;
    cv::sqrt(cv::max(cv::Mat(drive_variance.mul(value_variance)), tiny), spreads);
    const cv::Mat1f correlation = covariance / spreads;
    levels.contrast = covariance / cv::max(drive_variance, tiny);
    levels.ground = mean_value - levels.contrast.mul(mean_drive);

    cv::Mat1b plain = usable & (drive_variance > least_drive_variance);
    const double best = quantile(values_of(correlation, plain), best_windows_quantile);
    plain &= correlation >= std::min(plain_correlation, near_best_share * best);
    levels.typical_contrast = std::max<double>(median(values_of(levels.contrast, plain)), tiny);
    return plain & (levels.contrast >= least_contrast_share * levels.typical_contrast);
}

/// Outward from the known sites, each takes its neighbours' levels, and corrects them by its own value.
void carry(const cv::Mat1f& values, const cv::Mat1b& usable, int steps, cv::Mat1b known, Levels& levels) {
    const cv::Rect all({}, values.size());
    const auto round_about = [&](cv::Point site, int reach) {
        return cv::Rect(site.x - reach, site.y - reach, 2 * reach + 1, 2 * reach + 1) & all;
    };
    const auto least_contrast = static_cast<float>(least_contrast_share * levels.typical_contrast);
    std::vector<cv::Point> first;
    cv::findNonZero(known, first);
    std::deque<cv::Point> waiting(first.begin(), first.end());
    cv::Mat1b queued = known.clone();
    for (; !waiting.empty(); waiting.pop_front()) {
        const auto site = waiting.front();
        cv::Vec3f sums;
        const auto near = round_about(site, known(site) == 0 ? carry_reach : 1);
        for (int row = near.y; row < near.br().y; ++row) {
            for (int column = near.x; column < near.br().x; ++column) {
                if (known(row, column) != 0) {
                    sums += cv::Vec3f(levels.ground(row, column), levels.contrast(row, column), 1);
                } else if (std::abs(row - site.y) + std::abs(column - site.x) == 1 && queued(row, column)++ == 0) {
                    waiting.emplace_back(column, row);
                }
            }
        }
        if (known(site) != 0) {
            continue;
        }
        float ground = sums[0] / sums[2];
        float contrast = sums[1] / sums[2];
        const auto whole = static_cast<float>(steps);
        const float drive = std::clamp(std::round((values(site) - ground) / contrast * whole) / whole, 0.0F, 1.0F);
        const float miss = values(site) - ground - drive * contrast;
        if (usable(site) != 0 && std::abs(miss) < most_carried_miss * contrast / whole) {
            ground += carry_gain * miss * (1 - drive);
            contrast = std::max(contrast + carry_gain * miss * drive, least_contrast);
        }
        levels.ground(site) = ground;
        levels.contrast(site) = contrast;
        known(site) = 1;
    }
}

}  // namespace

Levels first_levels(const cv::Mat1f& values, const cv::Mat1f& expected_drive, const cv::Mat1b& usable, int steps) {
    Levels levels;
    const auto known = measure(values, expected_drive, usable, levels);
    if (cv::countNonZero(known) == 0) {
        // Nothing shows the pattern, so nothing reads as lit.
        constexpr float whole_range = 255;
        return {values.clone(), cv::Mat1f(values.size(), whole_range), whole_range};
    }
    carry(values, usable, steps, known, levels);
    return levels;
}

}  // namespace lcdqc::aiming
