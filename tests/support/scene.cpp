#include "tests/support/scene.hpp"

#include <numbers>
#include <opencv2/imgproc.hpp>

namespace lcdqc::testing {
namespace {

constexpr double texels_per_dot = 12;
constexpr double bezel_mm = 5;

cv::Matx33d mm_to_pixel(const Snapshot& shot) {
    const auto middle = active_corners(shot.glass)[2] / 2;
    const double scale = shot.dot_px / shot.glass.x.dot_pitch_mm;
    const double cos = scale * std::cos(shot.turn_degrees * std::numbers::pi / 180);
    const double sin = scale * std::sin(shot.turn_degrees * std::numbers::pi / 180);
    return cv::Matx33d(cos, -sin, 0.49 * shot.frame.width, sin, cos, 0.52 * shot.frame.height, 0, 0, 1) *
           cv::Matx33d(1, 0, 0, 0, 1, 0, shot.lean / (2 * middle.x), 0, 1) *
           cv::Matx33d(1, 0, -middle.x, 0, 1, -middle.y, 0, 0, 1);
}

cv::Mat3f breadboard(cv::Size frame) {
    cv::Mat3f board(frame, cv::Vec3f::all(0.6F));
    for (int y = 0; y < frame.height; y += 11) {
        for (int x = 0; x < frame.width; x += 11) {
            cv::rectangle(board, cv::Rect(x, y, 4, 4), cv::Scalar::all(0.03), cv::FILLED);
        }
    }
    cv::RNG dice(1);
    for (int wire = 0; wire < 12; ++wire) {
        cv::line(board, {dice.uniform(0, frame.width), 0}, {dice.uniform(0, frame.width), frame.height},
                 {dice.uniform(0.0, 0.7), dice.uniform(0.0, 0.7), dice.uniform(0.0, 0.7)}, 3);
    }
    return board;
}

}  // namespace

Quad Snapshot::corners() const {
    return GridMap(mm_to_pixel(*this), {}).to_pixels(active_corners(glass));
}

cv::Mat Snapshot::take(const Bitmap& dots) const {
    const double texel_mm = glass.x.dot_pitch_mm / texels_per_dot;
    const auto window = view_corners(glass);
    const auto first_mm = window[0] - cv::Point2d(bezel_mm, bezel_mm);
    const auto texel = [&](cv::Point2d mm) { return cv::Point((mm - first_mm) / texel_mm); };
    cv::Mat3f module(cv::Size(texel(window[2] + cv::Point2d(bezel_mm, bezel_mm))), cv::Vec3f::all(0.01F));
    module(cv::Rect(texel(window[0]), texel(window[2]))) = ground;
    for (int row = 0; row < dots.rows(); ++row) {
        for (int column = 0; column < dots.columns(); ++column) {
            const cv::Point2d mm(glass.x.start_mm(column), glass.y.start_mm(row));
            const double drive = std::max(dots.at(row, column) / (glass.levels - 1.0), unlit_share);
            module(cv::Rect(texel(mm), texel(mm + cv::Point2d(glass.x.dot_size_mm, glass.y.dot_size_mm)))) =
                ground + (lit - ground) * drive;
        }
    }
    for (int column = 0; column < module.cols; ++column) {
        module.col(column) *= 1 - light_slope * column / module.cols;
    }
    cv::GaussianBlur(module, module, {}, blur_dots * texels_per_dot);

    auto light = breadboard(frame);
    const cv::Matx33d to_mm(texel_mm, 0, first_mm.x + texel_mm / 2, 0, texel_mm, first_mm.y + texel_mm / 2, 0, 0, 1);
    cv::warpPerspective(module, light, mm_to_pixel(*this) * to_mm, frame, cv::INTER_LINEAR, cv::BORDER_TRANSPARENT);
    cv::pow(light, 1 / 2.2, light);
    cv::Mat3f noise(frame);
    cv::RNG(2).fill(noise, cv::RNG::NORMAL, 0, 0.008);
    cv::Mat coded;
    cv::Mat(light + noise).convertTo(coded, CV_8U, 255);
    return coded;
}

}  // namespace lcdqc::testing
