#include <libheif/heif.h>
#include <webp/encode.h>

#include <catch2/catch.hpp>
#include <opencv2/imgproc.hpp>

#include "tests/images/samples.hpp"

namespace lcdqc::testing {
namespace {

using namespace std::string_literals;
using Catch::Contains;

const std::string position = "somewhere 25.03 N";

std::string entry(unsigned tag, unsigned type, unsigned count, unsigned value) {
    return little_endian(tag, 2) + little_endian(type, 2) + little_endian(count, 4) + little_endian(value, 4);
}

/// A quarter turn, a camera's name, and a GPS directory whose map datum is `position`.
std::string phone_exif() {
    const std::string none = little_endian(0, 4);
    return "II" + little_endian(42, 2) + little_endian(8, 4) + little_endian(3, 2) +
           entry(0x110, 2, 3, 'X' | '1' << 8) + entry(0x112, 3, 1, 6) + entry(0x8825, 4, 1, 50) + none +
           little_endian(1, 2) + entry(0x12, 2, position.size(), 68) + none + position;
}

std::string segment(char marker, const std::string& payload) {
    return "\xFF"s + marker + '\0' + static_cast<char>(payload.size() + 2) + payload;
}

std::string chunk(const std::string& name, const std::string& payload) {
    return name + little_endian(payload.size(), 4) + payload + std::string(payload.size() % 2, '\0');
}

std::string webp_with_exif(const cv::Mat3b& image) {
    std::uint8_t* bytes = nullptr;
    const auto size = WebPEncodeLosslessBGR(image.data, image.cols, image.rows, static_cast<int>(image.step), &bytes);
    const std::string picture(bytes + 12, bytes + size);
    WebPFree(bytes);
    const auto head = little_endian(8, 4) + little_endian(image.cols - 1, 3) + little_endian(image.rows - 1, 3);
    return chunk("RIFF", "WEBP" + chunk("VP8X", head) + picture + chunk("EXIF", phone_exif()));
}

/// As a phone writes one: the turn is in the file's own box, and again in its EXIF.
std::string heic_with_exif(const cv::Mat3b& image) {
    heif_image* picture = nullptr;
    heif_image_create(image.cols, image.rows, heif_colorspace_RGB, heif_chroma_interleaved_RGB, &picture);
    heif_image_add_plane(picture, heif_channel_interleaved, image.cols, image.rows, 8);
    int stride = 0;
    auto* plane = heif_image_get_plane(picture, heif_channel_interleaved, &stride);
    cv::cvtColor(image, cv::Mat(image.size(), CV_8UC3, plane, stride), cv::COLOR_BGR2RGB);
    auto* context = heif_context_alloc();
    heif_encoder* encoder = nullptr;
    REQUIRE(heif_context_get_encoder_for_format(context, heif_compression_HEVC, &encoder).code == heif_error_Ok);
    heif_encoder_set_lossy_quality(encoder, 95);
    auto* options = heif_encoding_options_alloc();
    options->image_orientation = heif_orientation_rotate_90_cw;
    heif_image_handle* handle = nullptr;
    REQUIRE(heif_context_encode_image(context, picture, encoder, options, &handle).code == heif_error_Ok);
    const auto exif = phone_exif();
    heif_context_add_exif_metadata(context, handle, exif.data(), static_cast<int>(exif.size()));
    std::string bytes;
    heif_writer writer{1, [](heif_context*, const void* data, std::size_t size, void* out) {
                           static_cast<std::string*>(out)->append(static_cast<const char*>(data), size);
                           return heif_error{heif_error_Ok, heif_suberror_Unspecified, ""};
                       }};
    heif_context_write(context, &writer, &bytes);
    heif_image_handle_release(handle);
    heif_encoding_options_free(options);
    heif_encoder_release(encoder);
    heif_context_free(context);
    heif_image_release(picture);
    return bytes;
}

cv::Mat3b picture() {
    cv::Mat3b large;
    cv::resize(ramps(CV_8UC3), large, {128, 96});
    return large;
}

cv::Mat3b turned() {
    cv::Mat3b upright;
    cv::rotate(picture(), upright, cv::ROTATE_90_CLOCKWISE);
    return upright;
}

TEST_CASE("A WebP or a HEIC is read upright and is kept without its position") {
    const auto [file, error] =
        GENERATE(std::pair(webp_with_exif(picture()), 0), std::pair(heic_with_exif(picture()), 8));
    REQUIRE_THAT(file, Contains(position));
    CHECK(distance(read_bytes(file), turned()) <= error);
    const auto kept = without_position(file, "photo");
    CHECK_THAT(kept.bytes, !Contains(position));
    CHECK(distance(read_bytes(kept.bytes), turned()) <= error + 5);
    CHECK_THROWS_WITH(read_bytes(file.substr(0, file.size() / 3)), Contains("damaged"));
}

TEST_CASE("A JPEG is kept with its pixels and its turn and no position wherever that was") {
    auto file = encode_jpeg(picture(), 80) + position;
    file.insert(2, segment('\xE1', "Exif\0\0"s + phone_exif()) +
                       segment('\xE1', "http://ns.adobe.com/xap/1.0/\0"s + position) +
                       segment('\xE2', "MPF\0"s + position) + segment('\xED', position) + segment('\xFE', position));
    const auto kept = without_position(file, "photo");
    CHECK_THAT(kept.bytes, !Contains(position) && Contains("X1"));
    CHECK(distance(read_bytes(kept.bytes), read_bytes(file)) == 0);
    CHECK(read_bytes(kept.bytes).size() == turned().size());
    CHECK_THROWS_WITH(without_position(file.substr(0, file.size() - 200), "photo"),
                      Contains("photo: the JPEG is damaged"));
}

TEST_CASE("A PNG is kept with the same pixels") {
    const auto kept = without_position(encode_png(ramps(CV_16UC3)) + position, "photo");
    CHECK_THAT(kept.bytes, !Contains(position));
    CHECK(distance(read_bytes(kept.bytes), ramps(CV_16UC3)) == 0);
}

TEST_CASE("A video is not taken for a HEIC") {
    CHECK_THROWS_WITH(read_bytes("\0\0\0\x18"s + "ftypmp42" + std::string(40, '\0')), Contains("not a JPEG"));
}

}  // namespace
}  // namespace lcdqc::testing
