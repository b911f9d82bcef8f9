#include <tiffio.h>

#include <catch2/catch.hpp>
#include <opencv2/imgproc.hpp>
#include <optional>

#include "station/files/text_file.hpp"
#include "tests/images/samples.hpp"
#include "tests/support/scratch.hpp"

namespace lcdqc::testing {
namespace {

struct Layout {
    const char* mode = "wl";
    int compression = COMPRESSION_NONE;
    bool planar = false;
    bool tiled = false;
    int orientation = ORIENTATION_TOPLEFT;
    std::optional<int> photometric;
};

void set_tags(TIFF* tiff, const cv::Mat& image, const Layout& layout) {
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, image.cols);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, image.rows);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, static_cast<int>(8 * image.elemSize1()));
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, image.channels());
    TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, layout.planar ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, layout.compression);
    TIFFSetField(tiff, TIFFTAG_ORIENTATION, layout.orientation);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC,
                 layout.photometric.value_or(image.channels() < 3 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB));
    if (layout.photometric == PHOTOMETRIC_YCBCR) {
        TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
        TIFFSetField(tiff, TIFFTAG_JPEGQUALITY, 98);
    }
    if (image.channels() % 2 == 0) {
        const std::uint16_t alpha = EXTRASAMPLE_UNASSALPHA;
        TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &alpha);
    }
    TIFFSetField(tiff, layout.tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, 16);
    if (layout.tiled) {
        TIFFSetField(tiff, TIFFTAG_TILEWIDTH, 16);
    }
}

std::string tiff_of(const cv::Mat& image, const Layout& layout) {
    const Scratch scratch;
    TIFF* tiff = TIFFOpen((scratch / "made.tif").c_str(), layout.mode);
    set_tags(tiff, image, layout);
    std::vector<cv::Mat> planes{image};
    if (layout.planar) {
        planes.clear();
        cv::split(image, planes);
    }
    unsigned index = 0;
    for (const auto& plane : planes) {
        cv::Mat padded;
        cv::copyMakeBorder(plane, padded, 0, 16, 0, 16, cv::BORDER_REPLICATE);
        for (int y = 0; y < image.rows; y += 16) {
            for (int x = 0; x < image.cols; x += layout.tiled ? 16 : image.cols) {
                const auto size = layout.tiled ? cv::Size(16, 16) : cv::Size(image.cols, std::min(16, image.rows - y));
                const auto block = padded(cv::Rect({x, y}, size)).clone();
                (layout.tiled ? TIFFWriteEncodedTile : TIFFWriteEncodedStrip)(tiff, index++, block.data,
                                                                              block.dataend - block.datastart);
            }
        }
    }
    TIFFClose(tiff);
    return read_file(scratch / "made.tif", megabyte);
}

cv::Mat as_read(const cv::Mat& stored) {
    cv::Mat image;
    if (stored.channels() < 3) {
        cv::extractChannel(stored, image, 0);
    } else {
        cv::cvtColor(stored, image, cv::COLOR_RGBA2BGR);
    }
    return image;
}

TEST_CASE("A TIFF comes back exactly in every depth and layout") {
    const auto image = ramps(GENERATE(CV_8UC1, CV_8UC2, CV_8UC3, CV_8UC4, CV_16UC1, CV_16UC3, CV_16UC4));
    const auto layout = GENERATE(Layout{}, Layout{.mode = "wb", .compression = COMPRESSION_LZW, .planar = true},
                                 Layout{.mode = "w8", .compression = COMPRESSION_ADOBE_DEFLATE, .tiled = true},
                                 Layout{.compression = COMPRESSION_PACKBITS, .planar = true, .tiled = true});
    CHECK(distance(read_bytes(tiff_of(image, layout)), as_read(image)) == 0);
}

TEST_CASE("A TIFF whose 0 is white is inverted") {
    const auto image = ramps(GENERATE(CV_8UC1, CV_16UC1));
    CHECK(distance(read_bytes(tiff_of(~image, {.photometric = PHOTOMETRIC_MINISWHITE})), image) == 0);
}

TEST_CASE("A TIFF's orientation is obeyed once whichever way it is coded") {
    using Turn = std::pair<int, int>;
    const auto [orientation, turn] =
        GENERATE(Turn{ORIENTATION_BOTRIGHT, cv::ROTATE_180}, Turn{ORIENTATION_LEFTBOT, cv::ROTATE_90_COUNTERCLOCKWISE});
    const auto image = ramps(CV_8UC3);
    cv::Mat upright;
    cv::rotate(as_read(image), upright, turn);
    CHECK(distance(read_bytes(tiff_of(image, {.orientation = orientation})), upright) == 0);
    const Layout jpeg{.compression = COMPRESSION_JPEG, .orientation = orientation, .photometric = PHOTOMETRIC_YCBCR};
    CHECK(distance(read_bytes(tiff_of(image, jpeg)), upright) <= 4);
}

TEST_CASE("A TIFF that is damaged or too large or too deep is refused in one line") {
    const Scratch scratch;
    const auto refused = [&](const std::string& bytes, const std::string& cause) {
        write_file(scratch / "frame.tif", bytes);
        return scratch.lcdqc({"aim", "generic-1602", "frame.tif", "--text", "Hello"}).refused_for(cause);
    };
    auto file = tiff_of(ramps(CV_8UC3), {.compression = COMPRESSION_ADOBE_DEFLATE});
    CHECK(refused(file.substr(0, file.size() / 2), "damaged or truncated"));
    CHECK(refused(file.replace(8, 40, 40, 'x'), "damaged or truncated"));
    CHECK(refused(tiff_of(ramps(CV_32FC1), {}), "8- or 16-bit"));

    file = tiff_of(ramps(CV_8UC1), {});
    const auto width_as = [](unsigned type, unsigned width) {
        return little_endian(TIFFTAG_IMAGEWIDTH, 2) + little_endian(type, 2) + little_endian(1, 4) +
               little_endian(width, 4);
    };
    CHECK(refused(file.replace(file.find(width_as(TIFF_SHORT, 37)), 12, width_as(TIFF_LONG, 5'000'000)),
                  "100 megapixels"));
}

}  // namespace
}  // namespace lcdqc::testing
