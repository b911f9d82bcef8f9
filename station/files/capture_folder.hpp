#pragma once

#include <filesystem>
#include <opencv2/core.hpp>
#include <vector>

#include "station/catalog/module.hpp"

namespace lcdqc {

/// One image for each step of a module's sequence, in order.
struct Capture {
    std::vector<cv::Mat> images;
    bool simulated = false;
};

/// Decodes on all cores, and in colour only where that is judged. Throws std::invalid_argument, naming the file.
Capture read_capture(const std::filesystem::path& folder, const Module& module);

/// Writes sequence.json and a JPEG for each step.
void write_capture(const std::filesystem::path& folder, const Module& module, const Capture& capture);

}  // namespace lcdqc
