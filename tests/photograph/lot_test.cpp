#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "fixtures/cameras/image_file.hpp"
#include "patterns/font.hpp"
#include "station/files/sequence_file.hpp"
#include "station/files/text_file.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/scene.hpp"
#include "tests/support/scratch.hpp"

namespace lcdqc::testing {
namespace {

using Catch::Contains;
using Words = std::vector<std::string>;

const std::string position = "GPSLatitude 25.0330";

struct Desk : Scratch {
    const Module& module = module_named("generic-1602");
    Snapshot shot{.glass = module.glass, .frame = {560, 240}};

    Desk() {
        photograph("good.jpg", draw_text({"Hello, world 123", "Line 2 of 2   ok"}, shot.glass));
        photograph("bad.jpg", draw_text({"Hello, w rld 123", "Line 2 of 2   ok"}, shot.glass));
        for (const auto& step : make_sequence(shot.glass)) {
            if (step.name().starts_with("checker")) {
                photograph(step.name() + ".jpg", step.dots);
            }
        }
    }

    /// With a position, as a phone leaves one after the picture.
    void photograph(const std::string& name, const Bitmap& dots) const {
        write_file(*this / name, encode_jpeg(shot.take(dots), 88) + position);
    }

    [[nodiscard]] Outcome with_text(Words words) const {
        words.insert(words.end(), {"--text", "Hello, world 123", "Line 2 of 2   ok", "--json"});
        return lcdqc(words);
    }
};

TEST_CASE_METHOD(Desk, "The judge command takes photographs with their patterns in order") {
    CHECK(with_text({"judge", "generic-1602", "good.jpg"}).exit_code == 0);
    const auto bad = with_text({"judge", "generic-1602", "bad.jpg", "--picture", "seen.png"});
    CHECK(bad.exit_code == 1);
    CHECK(bad.json()["findings"][0]["detail"] == "a character missing, the first on line 1 at place 9");
    CHECK(read_image(*this / "seen.png", Channels::colour).cols > 1000);

    const auto three = with_text({"judge", "generic-1602", "checker.jpg", "checker-inverse.jpg", "good.jpg", "--step",
                                  "checker", "--step", "Checker-Inverse"});
    CHECK(three.json()["dots_seen"]["both_ways"] == 1280);
    CHECK(with_text({"judge", "generic-1602", "checker.jpg"}).exit_code == 3);
}

TEST_CASE_METHOD(Desk, "The judge command names what is wrong with a request for photographs") {
    CHECK(lcdqc({"judge", "generic-1602", "good.jpg"}).refused_for("--expect DOTS"));
    CHECK(with_text({"judge", "generic-1602", "good.jpg", "bad.jpg"}).refused_for("each of the 2 photographs"));
    CHECK(with_text({"judge", "generic-1602", "good.jpg", "good.jpg", "--step", "checker"})
              .refused_for("same photograph"));
    CHECK(with_text({"judge", "generic-1602", "good.jpg", "--picture", "good.jpg"}).refused_for("overwrite"));
    CHECK(with_text({"judge", "generic-1602", "good.jpg", "--golden", "x"}).refused_for("either"));
    CHECK(lcdqc({"judge", "generic-1602", "good.jpg", "--step", "all-on"}).refused_for("checker, checker-inverse"));
    CHECK(lcdqc({"judge", "generic-1602", ".", "--json"}).refused_for("--golden"));
}

TEST_CASE_METHOD(Desk, "A lot goes from photographs to its report in a real store") {
    REQUIRE(lcdqc({"lot", "open", "L", "--module", "generic-1602", "--size", "3"}).exit_code == 0);
    CHECK(with_text({"lot", "inspect", "L", "--photo", "good.jpg"}).refused_for("--serial"));
    CHECK(with_text({"lot", "inspect", "L", "--serial", "A", "--photo", "checker.jpg"}).json()["lot"]["inspected"] ==
          0);
    CHECK(with_text({"lot", "inspect", "L", "--serial", "A", "--photo", "good.jpg"}).exit_code == 0);
    CHECK(with_text({"lot", "inspect", "L", "--serial", "B", "--photo", "good.jpg"}).json()["notes"][0] ==
          "the same photograph was given for unit A");
    CHECK(with_text({"lot", "inspect", "L", "--serial", "C", "--photo", "checker.jpg", "--step", "checker", "--photo",
                     "bad.jpg"})
              .exit_code == 1);
    const auto lot = lcdqc({"lot", "close", "L", "--json"}).json();
    CHECK(std::tuple(lot["state"], lot["major"]["found"], lot["simulated"]) == std::tuple("rejected", 1, false));

    REQUIRE(lcdqc({"report", "L", "--out", "L.pdf"}).exit_code == 0);
    CHECK_THAT(run({"pdftotext", "L.pdf", "-"}).out,
               Contains("3 from photographs") && Contains("One photograph stands for two units: A = B") &&
                   Contains("Passed without every dot being seen both on and off: 2"));
    CHECK(lcdqc({"rejudge", "L", "--json"}).json()["judged"] == 3);
    CHECK(lcdqc({"rejudge", "L"}).exit_code == 0);

    REQUIRE(lcdqc({"report", "L", "--out", "L.json"}).exit_code == 0);
    const std::string name =
        nlohmann::json::parse(read_file(*this / "L.json", megabyte))["units"][0]["tests"][0]["photographs"][0]["file"];
    const auto kept = *this / ".local/share/lcdqc/lcdqc.db.evidence" / name.substr(0, 2) / name;
    CHECK(read_file(kept, megabyte).find(position) == std::string::npos);
    CHECK(cv::norm(read_image(kept, Channels::colour), read_image(*this / "good.jpg", Channels::colour)) == 0);
    CHECK(lcdqc({"audit", "verify"}).exit_code == 0);
    std::filesystem::remove(kept);
    CHECK(lcdqc({"audit", "verify"}).exit_code == 1);
}

TEST_CASE_METHOD(Desk, "A real store refuses a frame of the virtual bench as a photograph") {
    write_sequence_file(*this / "", module, true);
    REQUIRE(lcdqc({"lot", "open", "L", "--module", "generic-1602", "--size", "3"}).exit_code == 0);
    CHECK(with_text({"lot", "inspect", "L", "--serial", "A", "--photo", "good.jpg"}).refused_for("simulated"));
}

}  // namespace
}  // namespace lcdqc::testing
