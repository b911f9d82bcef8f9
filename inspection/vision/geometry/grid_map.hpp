#pragma once

#include <array>
#include <opencv2/core.hpp>
#include <vector>

#include "patterns/glass.hpp"

namespace lcdqc {

/// Clockwise from top left.
using Quad = std::array<cv::Point2d, 4>;

Quad corners_of(const cv::Rect2d& area);

/// The corners of the active area and of the viewing area, in mm.
Quad active_corners(const Glass& glass);
Quad view_corners(const Glass& glass);

/// Radial distortion about the frame's centre. A pixel's own centre has whole coordinates.
struct Lens {
    cv::Point2d centre;
    double radius_px = 1;   ///< From the centre to a corner of the frame.
    double distortion = 0;  ///< The share by which a corner moves outward.

    static Lens of_frame(cv::Size frame, double distortion = 0);
    [[nodiscard]] cv::Point2d distort(cv::Point2d ideal) const;
    [[nodiscard]] cv::Point2d undistort(cv::Point2d pixel) const;
};

/// Where each point of the glass falls in a frame: a perspective, and then the lens.
class GridMap {
public:
    GridMap() = default;
    GridMap(const cv::Matx33d& mm_to_ideal, const Lens& lens);
    static GridMap from_corners(const Quad& mm, const Quad& pixels, const Lens& lens);

    [[nodiscard]] cv::Point2d to_pixel(cv::Point2d mm) const;
    [[nodiscard]] Quad to_pixels(const Quad& mm) const;
    [[nodiscard]] cv::Point2d to_mm(cv::Point2d pixel) const;
    [[nodiscard]] double pixel_mm_at(cv::Point2d mm) const;
    /// The same map for a copy of the frame that has one pixel for each `factor` by `factor` of this one.
    [[nodiscard]] GridMap shrunk(double factor) const;
    /// The same map for the part of the frame that starts at `corner`.
    [[nodiscard]] GridMap cropped(cv::Point2d corner) const;

    [[nodiscard]] const cv::Matx33d& perspective() const { return perspective_; }
    [[nodiscard]] const Lens& lens() const { return lens_; }

private:
    cv::Matx33d perspective_ = cv::Matx33d::eye();
    cv::Matx33d inverse_ = cv::Matx33d::eye();
    Lens lens_;
};

/// A point of the glass and the pixel that it was seen at.
struct Tie {
    cv::Point2d mm;
    cv::Point2d pixel;
};

/// How much of a map a fit may change.
enum class Freedom { seating, perspective, perspective_and_lens };

/// The map nearest to `start` that runs through the ties, leaving out those that disagree with the rest.
GridMap fit_map(const GridMap& start, const std::vector<Tie>& ties, Freedom freedom);

/// An upright, evenly spaced set of points on the glass.
struct Raster {
    cv::Point2d first_mm;
    cv::Point2d step_mm;
    cv::Size size;

    /// `samples_per_dot` each way, over the active area and `border_mm` round it.
    static Raster over_dots(const Glass& glass, double samples_per_dot, double border_mm);
    /// From edge to edge of the area less `inset_mm`, at steps of `step_mm` or a little less.
    static Raster over(const cv::Rect2d& area_mm, double step_mm, double inset_mm = 0);
    [[nodiscard]] cv::Point2d at(double column, double row) const {
        return {first_mm.x + column * step_mm.x, first_mm.y + row * step_mm.y};
    }
};

/// The image at each point of the raster.
cv::Mat rectify(const cv::Mat& image, const GridMap& map, const Raster& raster);

/// For cv::remap: the pixel of each pair of `xs_mm` (across) and `ys_mm` (down).
cv::Mat2f pixels_of(const GridMap& map, const std::vector<double>& xs_mm, const std::vector<double>& ys_mm);
cv::Mat2f pixels_of(const GridMap& map, const Raster& raster);

/// The other way from `rectify`: what each pixel of `area` sees of a picture that lies on the raster.
/// It is worked out exactly at every `stride`th pixel, so the picture must be smooth at that scale.
cv::Mat1f project(const cv::Mat1f& picture, const Raster& raster, const GridMap& map, cv::Rect area, int stride);

}  // namespace lcdqc
