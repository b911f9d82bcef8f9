#include <catch2/catch.hpp>

#include "tests/images/samples.hpp"

namespace lcdqc::testing {
namespace {

using namespace std::string_literals;

struct Bmp {
    int width = 1;
    int height = 2;
    int bits = 24;
    int compression = 0;
    unsigned header_bytes = 40;
    std::string masks;
    std::string palette;
    std::string rows;

    [[nodiscard]] std::string bytes() const {
        auto header = little_endian(header_bytes, 4) + little_endian(width, 4) + little_endian(height, 4) +
                      little_endian(1, 2) + little_endian(bits, 2) + little_endian(compression, 4) +
                      std::string(12, '\0') + little_endian(palette.size() / 4, 4) + little_endian(0, 4) + masks;
        header.resize(std::max<std::size_t>(header.size(), header_bytes));
        return "BM" + std::string(8, '\0') + little_endian(14 + header.size() + palette.size(), 4) + header + palette +
               rows;
    }
};

TEST_CASE("A BMP is read in every depth and header and either way up") {
    const cv::Mat3b picture({2, 1}, {{1, 2, 3}, {4, 5, 6}});
    const auto rgba = little_endian(0xFF, 4) + little_endian(0xFF00, 4) + little_endian(0xFF0000, 4);
    const auto bmp =
        GENERATE_COPY(Bmp{.rows = "\4\5\6_\1\2\3_"}, Bmp{.height = -2, .rows = "\1\2\3_\4\5\6"},
                      Bmp{.bits = 32, .rows = "\4\5\6_\1\2\3_"},
                      Bmp{.bits = 32, .compression = 3, .masks = rgba, .rows = "\6\5\4_\3\2\1_"},
                      Bmp{.bits = 32, .compression = 3, .header_bytes = 124, .masks = rgba, .rows = "\6\5\4_\3\2\1_"},
                      Bmp{.bits = 8, .header_bytes = 108, .palette = "\1\2\3_\4\5\6_", .rows = "\1___\0___"s},
                      Bmp{.bits = 1, .palette = "\1\2\3_\4\5\6_", .rows = "\x80___\x7F___"});
    CHECK(distance(read_bytes(bmp.bytes()), picture) == 0);
}

TEST_CASE("A BMP with a grey palette is grey and one of 16 bits reaches white") {
    const Bmp grey{.width = 2, .height = 1, .bits = 8, .palette = "\7\7\7_AAA_", .rows = "\1\0__"s};
    CHECK(distance(read_bytes(grey.bytes()), cv::Mat1b({1, 2}, {65, 7})) == 0);
    CHECK(read_bytes(Bmp{.height = 1, .bits = 16, .rows = "\x1F\x7C__"}.bytes()).at<cv::Vec3b>(0) ==
          cv::Vec3b(255, 0, 255));
}

TEST_CASE("A BMP that is cut short or too large or compressed is refused") {
    CHECK_THROWS_WITH(read_bytes(Bmp{.rows = "12345"}.bytes()), Catch::Contains("truncated"));
    CHECK_THROWS_WITH(read_bytes("BM"), Catch::Contains("truncated"));
    CHECK_THROWS_WITH(read_bytes(Bmp{.width = -1}.bytes()), Catch::Contains("no pixels"));
    CHECK_THROWS_WITH(read_bytes(Bmp{.width = 1 << 30, .height = INT_MIN}.bytes()), Catch::Contains("100 megapixels"));
    CHECK_THROWS_WITH(read_bytes(Bmp{.bits = 8, .compression = 1}.bytes()), Catch::Contains("without compression"));
}

}  // namespace
}  // namespace lcdqc::testing
