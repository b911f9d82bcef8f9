#include <cstdio>  // jpeglib.h needs FILE declared first.

// clang-format off
#include <jpeglib.h>
// clang-format on

#include <catch2/catch.hpp>
#include <opencv2/imgproc.hpp>

#include "tests/images/samples.hpp"

namespace lcdqc::testing {
namespace {

using namespace std::string_literals;
constexpr double jpeg_error = 4;

std::string progressive_jpeg(const cv::Mat& image, J_COLOR_SPACE given, J_COLOR_SPACE stored) {
    jpeg_compress_struct codec{};
    jpeg_error_mgr errors{};
    codec.err = jpeg_std_error(&errors);
    jpeg_create_compress(&codec);
    std::string bytes(100'000, '\0');
    auto* start = reinterpret_cast<unsigned char*>(bytes.data());
    unsigned long size = bytes.size();
    jpeg_mem_dest(&codec, &start, &size);
    codec.image_width = image.cols;
    codec.image_height = image.rows;
    codec.input_components = image.channels();
    codec.in_color_space = given;
    jpeg_set_defaults(&codec);
    jpeg_set_colorspace(&codec, stored);
    jpeg_set_quality(&codec, 98, TRUE);
    jpeg_simple_progression(&codec);
    jpeg_start_compress(&codec, TRUE);
    for (int row = 0; row < image.rows; ++row) {
        auto* samples = const_cast<JSAMPROW>(image.ptr(row));
        jpeg_write_scanlines(&codec, &samples, 1);
    }
    jpeg_finish_compress(&codec);
    jpeg_destroy_compress(&codec);
    return bytes.substr(0, size);
}

std::string with_app1(std::string jpeg, const std::string& payload) {
    return jpeg.insert(2, "\xFF\xE1\0"s + static_cast<char>(payload.size() + 2) + payload);
}

TEST_CASE("A JPEG is read in colour or as luma whichever way it is coded") {
    const auto colour = ramps(CV_8UC3);
    cv::Mat inks;  // Adobe's way: 255 is no ink.
    cv::cvtColor(colour, inks, cv::COLOR_BGR2RGBA);
    cv::Mat luma;
    cv::cvtColor(colour, luma, cv::COLOR_BGR2GRAY);
    for (const auto& file : {encode_jpeg(colour, 98), progressive_jpeg(colour, JCS_EXT_BGR, JCS_YCbCr),
                             progressive_jpeg(colour, JCS_EXT_BGR, JCS_RGB), progressive_jpeg(inks, JCS_CMYK, JCS_CMYK),
                             progressive_jpeg(inks, JCS_CMYK, JCS_YCCK)}) {
        CHECK(distance(read_bytes(file), colour) <= jpeg_error);
        CHECK(distance(read_bytes(file, Channels::luma), luma) <= jpeg_error);
    }
    CHECK(distance(read_bytes(encode_jpeg(luma, 98)), luma) <= jpeg_error);
}

TEST_CASE("All eight EXIF orientations come out upright") {
    const auto file = encode_jpeg(ramps(CV_8UC1), 98);
    const cv::Mat1b stored = read_bytes(file);
    // Where the stored first row starts and ends, as shares of the upright picture.
    const std::array<std::pair<cv::Point, cv::Point>, 8> first_rows{{{{0, 0}, {1, 0}},
                                                                     {{1, 0}, {0, 0}},
                                                                     {{1, 1}, {0, 1}},
                                                                     {{0, 1}, {1, 1}},
                                                                     {{0, 0}, {0, 1}},
                                                                     {{1, 0}, {1, 1}},
                                                                     {{1, 1}, {1, 0}},
                                                                     {{0, 1}, {0, 0}}}};
    for (int orientation = 1; orientation <= 8; ++orientation) {
        CAPTURE(orientation);
        const auto tagged = with_app1(file, "Exif\0\0"s + exif_block(orientation));
        const cv::Mat1b upright = read_bytes(with_app1(tagged, "XMP comes first in some files"));
        const auto at = [&](cv::Point share) {
            return upright(share.y * (upright.rows - 1), share.x * (upright.cols - 1));
        };
        CHECK(upright.cols == (orientation <= 4 ? stored.cols : stored.rows));
        CHECK(at(first_rows[orientation - 1].first) == stored(0, 0));
        CHECK(at(first_rows[orientation - 1].second) == stored(0, stored.cols - 1));
    }
    CHECK(distance(read_bytes(with_app1(file, "Exif\0\0"s + exif_block(9))), stored) == 0);
}

TEST_CASE("A trailer or padding in a JPEG is no reason to refuse it") {
    const auto file = encode_jpeg(ramps(CV_8UC3), 90);
    const auto before = [&](const char* marker, const std::string& extra) {
        return std::string(file).insert(file.rfind(marker), extra);
    };
    for (const auto& padded : {file + "MotionPhoto_Data\xFF\xD8", before("\xFF\xD9", "stray bytes from a webcam"),
                               before("\xFF\xD9", std::string(3000, '\0')), before("\xFF\xDA", "xy")}) {
        CHECK(distance(read_bytes(padded), read_bytes(file)) == 0);
    }
}

TEST_CASE("A JPEG that is cut short or has lost data is refused") {
    cv::Mat3b noise(64, 64);
    cv::RNG(1).fill(noise, cv::RNG::UNIFORM, 0, 256);
    for (const auto& file : {encode_jpeg(noise, 90), progressive_jpeg(noise, JCS_EXT_BGR, JCS_YCbCr)}) {
        const auto half = file.size() / 2;
        for (const auto& bad : {file.substr(0, 20), file.substr(0, half), file.substr(0, file.size() - 3),
                                std::string(file).erase(half, 500), std::string(file).insert(half, file, half, 500)}) {
            CHECK_THROWS_WITH(read_bytes(bad, Channels::luma), Catch::Contains("frame.dat: the JPEG is damaged"));
        }
    }
}

TEST_CASE("A JPEG over 100 megapixels is refused from its header") {
    auto file = encode_jpeg(ramps(CV_8UC1), 90);
    file.replace(file.find("\xFF\xC0") + 5, 4, "\x27\x11\x27\x10");
    CHECK_THROWS_WITH(read_bytes(file), Catch::Contains("10000 x 10001 pixels is over the limit of 100 megapixels"));
}

}  // namespace
}  // namespace lcdqc::testing
