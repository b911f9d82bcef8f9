#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "fixtures/cameras/image_file.hpp"
#include "patterns/font.hpp"
#include "station/files/dots_file.hpp"
#include "station/files/text_file.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/scene.hpp"
#include "tests/support/scratch.hpp"

namespace lcdqc::testing {
namespace {

struct Desk : Scratch {
    Snapshot shot{.glass = module_named("generic-1602").glass, .frame = {480, 240}, .dot_px = 4};
    Bitmap shown = draw_text({"Hello, world", "Line 2"}, shot.glass);

    Desk() { write_file(*this / "photo.jpg", encode_jpeg(shot.take(shown), 85)); }

    void expect(const Bitmap& dots) const {
        write_file(*this / "dots.txt", fmt::format("{}\n", fmt::join(dots.to_text(), "\n")));
    }

    [[nodiscard]] Outcome aim(std::vector<std::string> options) const {
        options.insert(options.begin(), {"aim", "generic-1602", "photo.jpg"});
        return lcdqc(options);
    }
};

TEST_CASE_METHOD(Desk, "The aim command exits 0 when the text is as expected") {
    const auto outcome = aim({"--text", "Hello, world", "Line 2"});
    CHECK(outcome.exit_code == 0);
    CHECK_THAT(outcome.out, Catch::Contains("all 1280 as expected") && Catch::Contains("Exposure   good"));
}

TEST_CASE_METHOD(Desk, "The aim command exits 1 and lists and draws the dots that differ") {
    auto expected = shown;
    expected.set(10, 70, 1);
    expect(expected);
    const auto outcome = aim({"--expect", "dots.txt", "--json", "--picture", "seen.PNG"});
    CHECK(outcome.exit_code == 1);
    const auto answer = outcome.json();
    CHECK(answer["found"] == true);
    CHECK(answer["dots"] == shown.to_text());
    CHECK(answer["differences"].dump() == R"([{"column":70,"expected":1,"row":10,"seen":0}])");
    CHECK(answer["corners"][2][0].get<double>() == Approx(shot.corners()[2].x).margin(2));
    CHECK(answer["corners"][2][1].get<double>() == Approx(shot.corners()[2].y).margin(2));
    CHECK(answer["pixels_per_mm"].get<double>() == Approx(4 / 0.6).epsilon(0.02));
    CHECK(answer["focus"].contains("blur_px"));
    CHECK(answer["exposure"]["state"] == "good");

    const cv::Mat3b picture = read_image(*this / "seen.PNG", Channels::colour);
    cv::Mat1b red;
    cv::inRange(picture.rowRange(0, picture.rows - 50), cv::Scalar(0, 0, 255), cv::Scalar(0, 0, 255), red);
    CHECK(cv::countNonZero(red.colRange(red.cols * 3 / 4, red.cols)) > 20);
    CHECK(cv::countNonZero(red.colRange(0, red.cols * 3 / 4)) == 0);
}

TEST_CASE_METHOD(Desk, "The aim command exits 3 when no grid shows the text") {
    const auto outcome = aim({"--text", "Battery 99%", "--json"});
    CHECK(outcome.exit_code == 3);
    CHECK(outcome.json()["found"] == false);
    CHECK_FALSE(outcome.json().contains("dots"));
}

TEST_CASE_METHOD(Desk, "The aim command refuses bad input and names the cause") {
    CHECK(aim({}).refused_for("--expect DOTS or --text"));
    CHECK(aim({"--expect", "dots.txt", "--text", "Hi"}).refused_for("either"));
    CHECK(aim({"--expect", "dots.txt"}).refused_for("dots.txt"));
    CHECK(aim({"--text", "Seventeen letters"}).refused_for("17 characters"));
    CHECK(aim({"--text", "one", "two", "three"}).refused_for("3 rows"));
    CHECK(aim({"--text", "23 °C"}).refused_for("ASCII"));
    CHECK(aim({"--text", "."}).refused_for("at least 12 lit"));
    CHECK(aim({"--text", "Hello", "--picture", "seen.gif"}).refused_for(".png or .jpg"));
    CHECK(aim({"--text", "Hello", "--picture", "./photo.jpg"}).refused_for("overwrite"));
    CHECK(lcdqc({"aim", "generic-1602", "none.jpg", "--text", "Hello"}).refused_for("none.jpg"));
    const auto refusal = [&](const Bitmap& dots) {
        expect(dots);
        return aim({"--expect", "dots.txt"});
    };
    CHECK(refusal(Bitmap(32, 100)).refused_for("32 rows of 100 dots"));
    CHECK(refusal(Bitmap(16, 80, 2)).refused_for("digit over 1"));
    CHECK(refusal(Bitmap(16, 80, 1)).refused_for("12 unlit"));
    CHECK(refusal(Bitmap::draw(16, 80, [](int row, int column) {
              return row == 3 && column % 5 == 0 ? 1 : 0;
          })).refused_for("too far apart"));
}

TEST_CASE("A dots file is read however it was saved") {
    using namespace std::string_literals;
    const Scratch scratch;
    const auto read = [&](const std::string& bytes) {
        write_file(scratch / "dots.txt", bytes);
        return read_dots_file(scratch / "dots.txt").to_text();
    };
    for (const auto& bytes : {"010\n101"s,
                              "\xEF\xBB\xBF"
                              "010\r\n101\r\n\r\n"s,
                              "# Step 4\n0 1 0\n\n1\t0\t1 \n"s, "0;1;0\n1;0;1\n;;\n"s, "[\"010\",\n \"101\"]\n"s,
                              "\xFF\xFE\x30\0\x31\0\x30\0\n\0\x31\0\x30\0\x31\0"s}) {
        CHECK(read(bytes) == std::vector<std::string>{"010", "101"});
    }
    CHECK_THROWS_WITH(read("010\n1O1\n"), Catch::Contains("dots.txt: dot row 2"));
    CHECK_THROWS_WITH(read("010\n10\n"), Catch::Contains("has 2 dots"));
    CHECK_THROWS_WITH(read("\n"), Catch::Contains("no dots"));
}

TEST_CASE("Text is drawn as the character ROM has it") {
    const auto corner = [](const std::string& model) {
        auto rows = draw_text({"Rg"}, module_named(model).glass).to_text();
        rows.resize(8);
        for (auto& row : rows) {
            row.resize(11);
        }
        return rows;
    };
    // clang-format off
    CHECK(corner("generic-1602") == std::vector<std::string>{"11110000000",
                                                             "10001011110",
                                                             "10001100010",
                                                             "11110100010",
                                                             "10100011110",
                                                             "10010000010",
                                                             "10001011100",
                                                             "00000000000"});
    // clang-format on
    CHECK(corner(grey_model)[1] == "30003003333");
}

}  // namespace
}  // namespace lcdqc::testing
