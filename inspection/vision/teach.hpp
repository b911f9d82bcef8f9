#pragma once

#include <opencv2/core.hpp>
#include <string>
#include <vector>

#include "inspection/standard/standard.hpp"
#include "inspection/vision/golden.hpp"

namespace lcdqc {

/// One good unit: an image for each step, as `prepare_frame` takes them.
struct GoldenCapture {
    std::string name;  ///< For messages.
    std::vector<cv::Mat> images;
};

/// Throws std::invalid_argument, naming the capture and the cause, for a defective or badly photographed sample.
Golden teach_golden(const std::string& module, const Glass& glass, const Standard& standard,
                    const std::vector<GoldenCapture>& captures);

}  // namespace lcdqc
