#pragma once

#include <filesystem>
#include <opencv2/core.hpp>

namespace lcdqc {

/// Throws std::invalid_argument unless the name ends in .png or .jpg.
void check_picture_name(const std::filesystem::path& path);

void write_picture(const std::filesystem::path& path, const cv::Mat& picture);

}  // namespace lcdqc
