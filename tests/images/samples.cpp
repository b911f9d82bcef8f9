#include "tests/images/samples.hpp"

#include <limits>

#include "station/files/text_file.hpp"
#include "tests/support/scratch.hpp"

namespace lcdqc::testing {

cv::Mat ramps(int type) {
    cv::Mat image(23, 37, CV_64FC(CV_MAT_CN(type)));
    for (int y = 0; y < image.rows; ++y) {
        for (int x = 0; x < image.cols; ++x) {
            for (int channel = 0; channel < image.channels(); ++channel) {
                image.ptr<double>(y, x)[channel] = 10.3 + 35 * channel + 2.1 * x + 2.7 * y;
            }
        }
    }
    image.convertTo(image, type, CV_MAT_DEPTH(type) == CV_16U ? 257 : 1);
    return image;
}

cv::Mat read_bytes(const std::string& bytes, Channels channels) {
    const Scratch scratch;
    write_file(scratch / "frame.dat", bytes);
    return read_image(scratch / "frame.dat", channels);
}

double distance(const cv::Mat& one, const cv::Mat& other) {
    const bool alike = one.size() == other.size() && one.type() == other.type();
    return alike ? cv::norm(one, other, cv::NORM_INF) : std::numeric_limits<double>::infinity();
}

std::string little_endian(unsigned value, int count) {
    std::string bytes;
    for (; count > 0; --count, value >>= 8) {
        bytes += static_cast<char>(value & 0xFF);
    }
    return bytes;
}

std::string exif_block(int orientation) {
    return "II" + little_endian(42, 2) + little_endian(8, 4) + little_endian(1, 2) + little_endian(0x112, 2) +
           little_endian(3, 2) + little_endian(1, 4) + little_endian(orientation, 4) + little_endian(0, 4);
}

}  // namespace lcdqc::testing
