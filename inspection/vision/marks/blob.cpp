#include "inspection/vision/marks/blob.hpp"

#include <opencv2/imgproc.hpp>

#include "inspection/vision/image/statistics.hpp"

namespace lcdqc {

double Blob::smooth_blur_px() const {
    constexpr double kernel_variance = 0.5;  // of 1 2 1
    return std::sqrt(square(blur_px) + kernel_variance);
}

cv::Mat1f smoothed(const cv::Mat1f& image) {
    cv::Mat1f smooth;
    cv::GaussianBlur(image, smooth, {3, 3}, 0, 0, cv::BORDER_REPLICATE | cv::BORDER_ISOLATED);
    return smooth;
}

Blob make_blob(const cv::Mat1f& depth, const cv::Mat1b& region, double blur_px, bool bright) {
    constexpr double deepest_noise = -0.15;  // a hot pixel in a dark mark is not light that it let through
    Blob blob{.depth = cv::max(depth, deepest_noise), .region = region, .blur_px = blur_px, .bright = bright};
    blob.depth.setTo(0, region == 0);
    blob.smooth = smoothed(blob.depth);
    return blob;
}

cv::Mat1b grown(const cv::Mat1b& mask, double radius_px) {
    const int size = 2 * cvRound(radius_px) + 1;
    cv::Mat1b wider;
    cv::dilate(mask, wider, cv::getStructuringElement(cv::MORPH_ELLIPSE, {size, size}));
    return wider;
}

cv::Mat1b filled(const cv::Mat1b& mask) {
    std::vector<std::vector<cv::Point>> outlines;
    cv::findContours(mask, outlines, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
    cv::Mat1b solid = mask.clone();
    cv::drawContours(solid, outlines, -1, 255, cv::FILLED);
    return solid;
}

Spread spread_of(const cv::Mat& weights) {
    const auto moments = cv::moments(weights, weights.depth() == CV_8U);
    if (moments.m00 <= 0) {
        return {};
    }
    const double mean = (moments.mu20 + moments.mu02) / (2 * moments.m00);
    const double excess = std::hypot(moments.mu20 - moments.mu02, 2 * moments.mu11) / (2 * moments.m00);
    const double angle = std::atan2(2 * moments.mu11, moments.mu20 - moments.mu02) / 2;
    return {.weight = moments.m00,
            .centre = {moments.m10 / moments.m00, moments.m01 / moments.m00},
            .axis = {std::cos(angle), std::sin(angle)},
            .along = mean + excess,
            .across = mean - excess};
}

}  // namespace lcdqc
