#pragma once

#include <opencv2/core.hpp>

#include "inspection/vision/golden.hpp"

namespace lcdqc {

/// One frame of a seated unit, on which no dot is driven.
struct PlainView {
    cv::Mat luma;
    Purpose step = Purpose::bare;
    bool powered = false;  ///< Idle dots show faintly.
    GridMap map;
    cv::Rect2d open_mm;
    cv::Mat1b lit_dots;  ///< Those stuck on, to be left out; may be empty.
};

/// A frame divided by a model of what it should be: 1 on clean glass, less in a dark mark.
struct Transmission {
    GridMap map;    ///< For the whole frame.
    cv::Rect area;  ///< The pixels of the frame that `share` covers.
    cv::Mat1f share;
    cv::Mat1b judged;  ///< Where `share` means something; elsewhere it is 1.
    Raster raster;
    cv::Mat1f shading;  ///< The light that clean glass has, on `raster`, less the bezel's shadow.
};

/// The size of the largest thing that the model takes for a mark rather than for uneven light.
enum class Scale { marks, dust };

/// The model is the product of the dust on the optics, the idle dots' grid, the bezel's shadow and the smooth light.
Transmission measure_transmission(const PlainView& view, const Glass& glass, const Rig& rig, Scale scale);

}  // namespace lcdqc
