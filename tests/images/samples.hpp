#pragma once

#include <opencv2/core.hpp>
#include <string>

#include "fixtures/cameras/image_file.hpp"

namespace lcdqc::testing {

/// Smooth ramps, different in each channel and without symmetry, of a size that fills no block, strip or word.
cv::Mat ramps(int type);

/// Reads the bytes from a file whose name tells nothing of them.
cv::Mat read_bytes(const std::string& bytes, Channels channels = Channels::colour);

/// The largest difference between two images; infinite if their size or type differs.
double distance(const cv::Mat& one, const cv::Mat& other);

/// `count` bytes of a number, least significant first.
std::string little_endian(unsigned value, int count);

/// An EXIF block that holds an orientation alone.
std::string exif_block(int orientation);

}  // namespace lcdqc::testing
