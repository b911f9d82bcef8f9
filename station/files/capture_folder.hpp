#pragma once

#include <filesystem>
#include <functional>
#include <opencv2/core.hpp>
#include <vector>

#include "patterns/sequence.hpp"
#include "station/catalog/module.hpp"

namespace lcdqc {

/// One image for each step of a module's sequence, in order.
struct Capture {
    std::vector<cv::Mat> images;
    bool simulated = false;
};

/// A folder with sequence.json and one image for each step. Every complaint is a std::invalid_argument naming the file.
class CaptureFolder {
public:
    CaptureFolder(const std::filesystem::path& folder, const Module& module);

    [[nodiscard]] bool simulated() const { return simulated_; }

    /// Decodes on all cores, in colour only where that is judged, and calls `use` from those threads.
    void decode(const std::function<void(std::size_t step, const cv::Mat& image)>& use) const;

private:
    Glass glass_;
    Sequence sequence_;
    std::vector<std::filesystem::path> files_;
    bool simulated_ = false;
};

Capture read_capture(const std::filesystem::path& folder, const Module& module);

/// Writes sequence.json and a JPEG for each step, or a PNG where it has 16 bits.
void write_capture(const std::filesystem::path& folder, const Module& module, const Capture& capture);

}  // namespace lcdqc
