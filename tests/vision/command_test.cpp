#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <opencv2/imgproc.hpp>

#include "fixtures/cameras/image_file.hpp"
#include "fixtures/virtual/planting.hpp"
#include "fixtures/virtual/renderer.hpp"
#include "station/files/capture_folder.hpp"
#include "station/files/text_file.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/scratch.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
namespace fs = std::filesystem;

namespace {

/// The folders `good` and `unit`, and the file `golden`, of the smallest module.
struct Captures : Scratch {
    explicit Captures(const sim::VirtualUnit& unit) {
        photograph("good", sim::good_unit(1));
        photograph("unit", unit);
        REQUIRE(lcdqc({"golden", uart_model, "good", "--out", "golden"}).exit_code == 0);
    }

    void photograph(const std::string& folder, const sim::VirtualUnit& unit) const {
        write_capture(*this / folder, module,
                      {sim::render_sequence(module.glass, {.pixel_mm = 0.0195}, unit, steps), true});
    }

    [[nodiscard]] Outcome judge(const std::string& folder = "unit") const {
        return lcdqc({"judge", uart_model, folder, "--golden", "golden", "--json"});
    }

    Module module = module_named(uart_model);
    Sequence steps = make_sequence(module.glass);
};

sim::VirtualUnit scratched() {
    auto unit = sim::good_unit(2);
    unit.marks.lines = {{{20, 3}, 2, 0.08, 30}};
    return unit;
}

}  // namespace

TEST_CASE("judge prints the verdict and its findings and exits by it") {
    const Captures captures(scratched());
    CHECK(captures.judge("good").exit_code == 0);
    const auto outcome = captures.judge();
    const auto answer = outcome.json();
    CHECK(outcome.exit_code == 1);
    CHECK(answer["verdict"] == "minor");
    CHECK(answer["simulated"] == true);
    CHECK(answer["not_judged"] == nlohmann::json{5, 6, 19, 20});
    const auto& line = answer["findings"].at(0);
    CHECK((line["kind"] == "line" && line["item"] == 3 && line["limit"] == 0.05));
    CHECK(line["x_mm"].get<double>() == Approx(20).margin(0.05));
    CHECK(line["width_mm"].get<double>() == Approx(0.08).margin(0.005));

    const auto for_a_person =
        captures.lcdqc({"judge", uart_model, "unit", "--golden", "golden", "--picture", "view.PNG"});
    CHECK_THAT(for_a_person.out, Catch::StartsWith("MINOR (simulated)") && Catch::Contains("item 3"));
    cv::Mat1b boxed;
    cv::inRange(read_image(captures / "view.PNG", Channels::colour), cv::Scalar(0, 0, 250), cv::Scalar(80, 80, 255),
                boxed);
    CHECK(cv::countNonZero(boxed) > 1000);

    captures.photograph("blurred", sim::faulty_unit(captures.module.glass, sim::Fault::out_of_focus, 3));
    CHECK(captures.judge("blurred").exit_code == 3);
}

TEST_CASE("frames of another format and depth give the same finding") {
    const Captures captures(scratched());
    const auto expected = captures.judge().json()["findings"].at(0);
    for (const auto& step : captures.steps) {
        const auto jpeg = captures / "unit" / (step.name() + ".jpg");
        auto image = read_image(jpeg, Channels::colour);
        if (step.purpose != Purpose::all_on) {
            image.convertTo(image, CV_16U, 257);
        }
        fs::remove(jpeg);
        write_file(captures / "unit" / (step.name() + ".PNG"), encode_png(image));
    }
    const auto findings = captures.judge().json()["findings"];
    REQUIRE(findings.size() == 1);
    CHECK(findings[0]["width_mm"].get<double>() == Approx(expected["width_mm"].get<double>()).margin(0.001));
}

TEST_CASE("a bad capture or golden file is refused in one line that names the cause") {
    const Captures captures(sim::good_unit(2));
    const auto frame = captures / "unit/window.jpg";
    const auto whole = read_file(frame, 100 * megabyte);

    write_file(captures / "unit/window.png", whole);
    CHECK(captures.judge().refused_for("both frames of the step window"));
    fs::remove(captures / "unit/window.png");
    write_file(frame, whole.substr(0, whole.size() / 2));
    CHECK(captures.judge().refused_for("window.jpg"));
    write_file(frame, encode_jpeg(cv::Mat1b(480, 640, 100), 90));
    CHECK(captures.judge().refused_for("window is 640 x 480 pixels"));
    CHECK(captures.lcdqc({"golden", uart_model, "unit", "--out", "other"}).refused_for("window is 640 x 480 pixels"));
    fs::remove(frame);
    CHECK(captures.judge().refused_for("no frame for the step window"));
    CHECK(captures.judge("nowhere").refused_for("nowhere/sequence.json"));
    CHECK(captures.lcdqc({"golden", uart_model, "[a,b]", "--out", "other"}).refused_for("[a,b]/sequence.json"));
    CHECK_FALSE(fs::exists(captures / "other"));

    CHECK(captures.lcdqc({"judge", character_model, "good", "--golden", "golden"})
              .refused_for("golden sample is of " + uart_model));
    CHECK(captures.lcdqc({"golden", character_model, "good", "--out", "other"})
              .refused_for("is a capture of " + uart_model));
    CHECK(captures.lcdqc({"judge", uart_model, "good", "--golden", "good/bare.jpg"})
              .refused_for("not a whole golden sample"));
}
