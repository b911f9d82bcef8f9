#pragma once

#include <opencv2/core.hpp>

namespace lcdqc {

/// One mark, cut out of a frame. All sizes here are in pixels.
struct Blob {
    /// How far the blur at one mark may be from the rig's, as one sigma.
    static constexpr double blur_doubt_share = 0.06;

    cv::Mat1f depth;   ///< The share of the light that it takes away, or adds; 0 outside `region`.
    cv::Mat1f smooth;  ///< The same with the noise blurred down.
    cv::Mat1b region;  ///< The mark with its blurred fringe.
    double blur_px = 0;
    bool bright = false;

    /// The blur that `smooth` has.
    [[nodiscard]] double smooth_blur_px() const;
    /// A dark mark cannot take more than all the light.
    [[nodiscard]] double most_opacity() const { return bright ? 1e3 : 1; }
};

Blob make_blob(const cv::Mat1f& depth, const cv::Mat1b& region, double blur_px, bool bright);

/// The blur that `Blob::smooth` is made with.
cv::Mat1f smoothed(const cv::Mat1f& image);

/// `mask` grown by `radius_px`, or with its holes filled.
cv::Mat1b grown(const cv::Mat1b& mask, double radius_px);
cv::Mat1b filled(const cv::Mat1b& mask);

/// The centre of a picture's weight, and its variance along and across its long axis.
struct Spread {
    double weight = 0;
    cv::Point2d centre;
    cv::Point2d axis;
    double along = 0;
    double across = 0;
};

Spread spread_of(const cv::Mat& weights);

}  // namespace lcdqc
