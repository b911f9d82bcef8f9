#include <catch2/catch.hpp>

#include "tests/images/samples.hpp"
#include "tests/support/scratch.hpp"

namespace lcdqc::testing {
namespace {

TEST_CASE("What is not an image is refused by name") {
    const Scratch scratch;
    CHECK_THROWS_WITH(read_image(scratch / "none.png", Channels::luma), Catch::Contains("none.png: No such file"));
    CHECK_THROWS_AS(read_image(scratch / "", Channels::luma), std::invalid_argument);
    CHECK_THROWS_WITH(read_bytes(""), Catch::Contains("empty"));
    CHECK_THROWS_WITH(read_bytes("GIF89a"), Catch::Contains("not a JPEG, PNG, TIFF, BMP, WebP or HEIC"));
}

TEST_CASE("Image extensions match in any letter case") {
    for (const auto* name : {"a.jpg", "a.JPEG", "a.Png", "a.TIF", "a.tiff", "a.BMP"}) {
        CHECK(has_image_extension(name));
    }
    for (const auto* name : {"sequence.json", "png", "a.png.part"}) {
        CHECK_FALSE(has_image_extension(name));
    }
}

}  // namespace
}  // namespace lcdqc::testing
