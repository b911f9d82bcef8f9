#include "inspection/aim/view.hpp"

#include <opencv2/imgproc.hpp>

#include "inspection/vision/image/statistics.hpp"

namespace lcdqc::aiming {
namespace {

constexpr int least_level_px = 64;
constexpr double contrast_dots = 5;      // the side of the square that contrast is taken over
constexpr double faintest_levels = 1.5;  // of 255: below this, detail is taken for noise
/// Keeps the mix from leaning on small differences between channels, which JPEG blurs.
constexpr double mix_caution = 0.05;

}  // namespace

GridMap View::map_of(const GridMap& in_photograph) const {
    const cv::Matx33d change(scale, 0, origin.x, 0, scale, origin.y, 0, 0, 1);
    const auto& lens = in_photograph.lens();
    return {change * in_photograph.perspective(),
            {lens.centre * scale + origin, lens.radius_px * scale, lens.distortion}};
}

View View::blurred(double sigma_px) const {
    View soft{{}, scale, origin};
    cv::GaussianBlur(image, soft.image, {}, sigma_px);
    return soft;
}

View View::mixed(const cv::Vec3f& weights) const {
    View signal{{}, scale, origin};
    cv::transform(image, signal.image, weights.t());
    return signal;
}

Pyramid::Pyramid(const cv::Mat& picture) : levels_{picture} {
    while (std::min(levels_.back().rows, levels_.back().cols) >= 2 * least_level_px) {
        cv::Mat half;
        cv::resize(levels_.back(), half, {}, 0.5, 0.5, cv::INTER_AREA);
        levels_.push_back(half);
    }
}

View Pyramid::view(double scale, const cv::Rect2d& area) const {
    const int level = std::clamp(cvFloor(-std::log2(scale)), 0, static_cast<int>(levels_.size()) - 1);
    const double shrink = std::exp2(-level);
    const auto cut = cv::Rect(cv::Rect2d(area.tl() * shrink, area.br() * shrink)) & cv::Rect({}, levels_[level].size());
    const double rest = scale / shrink;
    View view{{}, scale, cv::Point2d(1, 1) * (scale - 1) / 2 - cv::Point2d(cut.tl()) * rest};
    cv::resize(levels_[level](cut), view.image, {}, rest, rest, rest < 1 ? cv::INTER_AREA : cv::INTER_CUBIC);
    view.image.convertTo(view.image, CV_32F);
    return view;
}

cv::Mat1f strokes_of(const cv::Mat1f& image, double dot_px) {
    cv::Mat1f detail;
    cv::GaussianBlur(image, detail, {}, ground_dots * dot_px);
    cv::subtract(image, detail, detail);
    cv::Mat1f contrast = cv::abs(detail);
    const int side = cvRound(contrast_dots * dot_px) | 1;
    cv::blur(contrast, contrast, {side, side});
    cv::addWeighted(contrast, 1, contrast, 0, faintest_levels, contrast);
    cv::divide(detail, contrast, detail);
    cv::min(detail, 1, detail);
    cv::max(detail, -1, detail);
    return detail;
}

void ColourMix::add(const cv::Vec3d& colour, double pattern) {
    colours_ += colour * colour.t();
    shared_ += colour * pattern;
    pattern_ += square(pattern);
}

cv::Vec3f ColourMix::weights() const {
    constexpr double tiny = 1e-6;
    const cv::Matx33d unexplained = colours_ - shared_ * shared_.t() * (1 / (pattern_ + tiny));
    const auto caution = cv::Matx33d::eye() * (mix_caution * cv::trace(unexplained) + tiny);
    return cv::normalize(cv::Vec3d((unexplained + caution).solve(shared_, cv::DECOMP_LU)));
}

}  // namespace lcdqc::aiming
