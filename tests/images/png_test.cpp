#include <png.h>

#include <catch2/catch.hpp>
#include <functional>
#include <opencv2/imgproc.hpp>

#include "tests/images/samples.hpp"

namespace lcdqc::testing {
namespace {

/// An interlaced 8-bit file. With no pixels, only its start.
std::string png_of(const cv::Mat& pixels, int colour_type,
                   const std::function<void(png_structp, png_infop)>& add = {}) {
    std::string bytes;
    auto* png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
    auto* info = png_create_info_struct(png);
    const auto append = [](png_structp state, png_bytep data, std::size_t count) {
        static_cast<std::string*>(png_get_io_ptr(state))->append(data, data + count);
    };
    png_set_write_fn(png, &bytes, append, [](png_structp) {});
    const auto size = pixels.empty() ? cv::Size(20'000, 6'000) : pixels.size();
    png_set_IHDR(png, info, size.width, size.height, 8, colour_type, PNG_INTERLACE_ADAM7, 0, 0);
    if (add) {
        add(png, info);
    }
    png_write_info(png, info);
    if (pixels.empty()) {
        png_write_chunk(png, reinterpret_cast<png_const_bytep>("IDAT"), nullptr, 0);
    } else {
        std::vector<png_bytep> rows(size.height);
        std::ranges::generate(rows, [&, row = 0]() mutable { return const_cast<png_bytep>(pixels.ptr(row++)); });
        png_write_image(png, rows.data());
        png_write_end(png, nullptr);
    }
    png_destroy_write_struct(&png, &info);
    return bytes;
}

TEST_CASE("A PNG of 8 or 16 bits comes back exactly") {
    const auto image = ramps(GENERATE(CV_8UC1, CV_8UC3, CV_16UC1, CV_16UC3));
    CHECK(distance(read_bytes(encode_png(image)), image) == 0);
}

TEST_CASE("An interlaced PNG loses its alpha and keeps its colours") {
    cv::Mat bgr;
    cv::cvtColor(ramps(CV_8UC4), bgr, cv::COLOR_RGBA2BGR);
    CHECK(distance(read_bytes(png_of(ramps(CV_8UC4), PNG_COLOR_TYPE_RGB_ALPHA)), bgr) == 0);
    CHECK(distance(read_bytes(png_of(ramps(CV_8UC2), PNG_COLOR_TYPE_GRAY_ALPHA)), ramps(CV_8UC1)) == 0);
}

TEST_CASE("A PNG's palette is looked up") {
    const auto file = png_of(cv::Mat1b({1, 2}, {1, 0}), PNG_COLOR_TYPE_PALETTE, [](png_structp png, png_infop info) {
        const std::array<png_color, 2> palette{{{1, 2, 3}, {200, 100, 50}}};
        png_set_PLTE(png, info, palette.data(), 2);
        const png_byte clear = 0;
        png_set_tRNS(png, info, &clear, 1, nullptr);
    });
    CHECK(distance(read_bytes(file), cv::Mat3b({1, 2}, {{50, 100, 200}, {3, 2, 1}})) == 0);
    CHECK(read_bytes(file, Channels::luma).at<uchar>(0) == 124);
}

TEST_CASE("A PNG's EXIF orientation is obeyed") {
    auto exif = exif_block(6);
    const auto file = png_of(ramps(CV_8UC1), PNG_COLOR_TYPE_GRAY, [&](png_structp png, png_infop info) {
        png_set_eXIf_1(png, info, exif.size(), reinterpret_cast<png_bytep>(exif.data()));
    });
    cv::Mat upright;
    cv::rotate(ramps(CV_8UC1), upright, cv::ROTATE_90_CLOCKWISE);
    CHECK(distance(read_bytes(file), upright) == 0);
}

TEST_CASE("A PNG that is damaged or too large is refused") {
    auto file = encode_png(ramps(CV_16UC3));
    CHECK_THROWS_WITH(read_bytes(file.substr(0, file.size() / 2)), Catch::Contains("truncated"));
    file[file.size() / 2] ^= 1;
    CHECK_THROWS_WITH(read_bytes(file), Catch::Contains("the PNG is damaged"));
    CHECK_THROWS_WITH(read_bytes(png_of({}, PNG_COLOR_TYPE_GRAY)), Catch::Contains("100 megapixels"));
}

}  // namespace
}  // namespace lcdqc::testing
