#include "inspection/vision/image/sharpening.hpp"

#include <opencv2/imgproc.hpp>

#include "inspection/vision/image/statistics.hpp"

namespace lcdqc {
namespace {

constexpr double gamma = 2.2;               // near enough to sRGB's curve for the shape of an edge
constexpr double least_halo_share = 0.004;  // of the step, in coded values
constexpr double undriven_reach_px = 1.5;   // further out lie the gap and the next, idle, dot

/// How far the profile is from the nearest blurred step, on the driven side. Lamps' shadows add a slope.
double misfit_of(const cv::Mat1d& light) {
    double least = INFINITY;
    for (int sigma_step = 0; sigma_step < 60; ++sigma_step) {
        const double sigma = 0.7 * std::pow(1.025, sigma_step);
        for (int offset_step = -15; offset_step <= 15; ++offset_step) {
            cv::Matx33d normal;
            cv::Vec3d pull;
            double squares = 0;
            for (int index = 0; index < light.cols; ++index) {
                const double px = (index - (light.cols - 1) / 2.0) / EdgeProfile::samples_per_px;
                if (px > -undriven_reach_px) {
                    const cv::Vec3d terms(1, blurred_edge(px - 0.03 * offset_step, sigma), px);
                    normal += terms * terms.t();
                    pull += terms * light(index);
                    squares += square(light(index));
                }
            }
            least = std::min(least, squares - cv::Vec3d(normal.solve(pull, cv::DECOMP_LU)).dot(pull));
        }
    }
    return least;
}

/// The most that the profile falls back from its furthest, as a share of the step.
double halo_of(const cv::Mat1d& coded) {
    double furthest = 0;
    double halo = 0;
    for (int index = coded.cols / 2; index < coded.cols; ++index) {
        const double share = (coded(index) - coded(0)) / (coded(coded.cols - 1) - coded(0));
        furthest = std::max(furthest, share);
        halo = std::max(halo, furthest - share);
    }
    return halo;
}

}  // namespace

cv::Mat unsharpened(const cv::Mat& coded, const Sharpening& sharpening, double samples_per_px) {
    // The exact inverse is a series of ever wider blurs. One blur of the same variance stands in for them.
    const double kept = 1 / (1 + sharpening.amount);
    cv::Mat soft;
    cv::GaussianBlur(coded, soft, {}, sharpening.radius_px * samples_per_px / std::sqrt(kept), 0, cv::BORDER_REPLICATE);
    cv::addWeighted(coded, kept, soft, 1 - kept, 0, soft);
    return soft;
}

Sharpening measure_sharpening(const EdgeProfile& edge, bool bright_dots) {
    Sharpening best;
    if (edge.light.empty()) {
        return best;
    }
    cv::Mat1d coded;
    cv::pow(edge.light, 1 / gamma, coded);
    if (!bright_dots) {
        cv::flip(coded, coded, 1);
    }
    // Each sample has its own few pixels, and their noise would reward any smoothing.
    cv::GaussianBlur(coded, coded, {}, 0.4 * EdgeProfile::samples_per_px, 0, cv::BORDER_REPLICATE);
    if (halo_of(coded) < least_halo_share) {
        return best;
    }
    const auto misfit_without = [&](const Sharpening& sharpening) {
        cv::Mat1d light;
        cv::pow(unsharpened(coded, sharpening, EdgeProfile::samples_per_px), gamma, light);
        return misfit_of(light);
    };
    double least = misfit_without(best) / 3;  // a smaller gain may be chance
    for (const double radius_px : {1.0, 1.4, 1.9, 2.6}) {
        for (const double amount : {0.2, 0.35, 0.5, 0.7, 0.9, 1.2, 1.6}) {
            if (const double misfit = misfit_without({amount, radius_px}); misfit < least) {
                least = misfit;
                best = {amount, radius_px};
            }
        }
    }
    return best;
}

}  // namespace lcdqc
