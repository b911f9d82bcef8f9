#pragma once

#include <opencv2/core.hpp>

#include "inspection/vision/judge.hpp"

namespace lcdqc {

/// What a verdict's pictures are cut from.
struct Exhibit {
    std::string module;
    Glass glass;
    bool simulated = false;
    /// The glass on a raster, as the frame of this step shows it; or of the plainest step, if none has that name.
    std::function<cv::Mat3b(const std::string& step, const Raster& raster)> picture;
    std::optional<Place> retake_place;  ///< Of what spoiled the picture.
    bool to_scale = true;               ///< Not where the glass was not found.
    double least_crop_mm = 1.6;         ///< The width of the most magnified crop.
};

/// It shares the frames' pixels.
Exhibit exhibit_of(const std::vector<Frame>& frames, const Inspection& inspection, const Golden& golden,
                   bool simulated);

/// The glass, upright, with every finding boxed and numbered, a scale bar, and the worst findings magnified below.
cv::Mat3b annotated_view(const Exhibit& exhibit, const Judgement& judgement, std::size_t most_crops = 3);

/// Where an annotated view has the glass, so that a screen can point into it.
struct ViewLayout {
    int width_px = 0;
    cv::Rect glass;
    cv::Point2d first_mm;  ///< Of the top-left pixel of `glass`.
    double pixel_mm = 0;
};

ViewLayout view_layout(const Glass& glass);

/// One finding magnified, with a scale bar. Empty for one that has no place on the glass.
cv::Mat3b finding_crop(const Exhibit& exhibit, const Finding& finding);

}  // namespace lcdqc
