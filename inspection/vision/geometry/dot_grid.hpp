#pragma once

#include <opencv2/core.hpp>

#include "inspection/vision/geometry/grid_map.hpp"
#include "patterns/bitmap.hpp"
#include "patterns/glass.hpp"

namespace lcdqc {

/// Each dot's drive, from 0 for off to 1 for fully on.
cv::Mat1f drive_of(const Bitmap& dots, const Glass& glass);

/// The picture that dots of these values make on a ground of 0, through a blur of `sigma_mm`.
cv::Mat1f draw_dots(const cv::Mat1f& values, const Glass& glass, const Raster& raster, double sigma_mm);

struct GridFit {
    GridMap map;
    double matched_share = 0;  ///< Of the tiles that should show something, those that look as they should.
    double miss_mm = 0;        ///< How far the typical tile lies from the map.
};

/// Lays the map on the dots to a small fraction of one. `start` must be right to about a third of a dot.
/// `signal` rises with `values`, at any gain and offset, and has 3 to 10 pixels to a dot.
/// Each tile of the glass gives its own shift, so dead rows or a dead half do not pull the grid.
GridFit fit_grid(const cv::Mat1f& signal, const cv::Mat1f& values, const Glass& glass, const GridMap& start,
                 Freedom freedom);

/// Reads the mean of the middle of each dot, from any number of frames that share a map.
class DotReader {
public:
    /// So much of a dot's width is clear of its blurred edges.
    static constexpr double clear_share = 0.44;

    /// Each dot is read at a square of points that spans a share of it.
    DotReader(const Glass& glass, const GridMap& map, int points_each_way = 3, double span_share = clear_share);
    /// Or at any pixels, in squares that make a lattice of this size.
    DotReader(const cv::Mat2f& pixels, cv::Size lattice);

    /// In as many channels as the image has.
    [[nodiscard]] cv::Mat read(const cv::Mat& image) const;
    /// The points themselves, each dot's square beside the next.
    [[nodiscard]] cv::Mat points(const cv::Mat& image) const;

private:
    cv::Size dots_;
    cv::Mat whole_pixels_;
    cv::Mat pixel_fractions_;
};

}  // namespace lcdqc
