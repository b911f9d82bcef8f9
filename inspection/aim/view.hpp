#pragma once

#include <opencv2/core.hpp>
#include <vector>

#include "inspection/vision/geometry/grid_map.hpp"

namespace lcdqc::aiming {

/// A part of the photograph at another scale, as floats from 0 to 255.
struct View {
    cv::Mat image;
    double scale = 1;    ///< Its pixels for each of the photograph's.
    cv::Point2d origin;  ///< Where the photograph's first pixel falls in it.

    [[nodiscard]] GridMap map_of(const GridMap& in_photograph) const;
    [[nodiscard]] View blurred(double sigma_px) const;
    /// One channel from three.
    [[nodiscard]] View mixed(const cv::Vec3f& weights) const;
};

/// A picture and its halvings, to cut views from.
class Pyramid {
public:
    explicit Pyramid(const cv::Mat& picture);

    [[nodiscard]] cv::Size size() const { return levels_.front().size(); }
    /// `area` is in the picture's pixels, and must overlap it.
    [[nodiscard]] View view(double scale, const cv::Rect2d& area) const;

private:
    std::vector<cv::Mat> levels_;
};

/// The blur that stands for what lies round a stroke.
inline constexpr double ground_dots = 1.3;

/// The strokes of dots that are `dot_px` apart, from -1 to 1 whatever their contrast and the light.
cv::Mat1f strokes_of(const cv::Mat1f& image, double dot_px);

/// The mix of blue, green and red that best follows a pattern. It passes over a channel that is clipped or blotchy.
class ColourMix {
public:
    /// Both have had their local means taken off.
    void add(const cv::Vec3d& colour, double pattern);
    /// Of length 1; the mix rises with the pattern.
    [[nodiscard]] cv::Vec3f weights() const;
    /// The change of colour that goes with the pattern, also of length 1.
    [[nodiscard]] cv::Vec3f direction() const { return cv::normalize(shared_); }

private:
    cv::Matx33d colours_;
    cv::Vec3d shared_;
    double pattern_ = 0;
};

}  // namespace lcdqc::aiming
