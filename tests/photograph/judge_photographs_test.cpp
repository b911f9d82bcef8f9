#include "inspection/photograph/judge_photographs.hpp"

#include <catch2/catch.hpp>
#include <opencv2/imgproc.hpp>

#include "inspection/aim/aim.hpp"
#include "patterns/font.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/scene.hpp"

namespace lcdqc::testing {
namespace {

using Catch::Contains;
using Kinds = std::vector<std::string>;

/// A module on a desk, yellow-green or white on blue.
struct Unit {
    std::string model = "generic-1602";
    bool negative = false;
    Glass glass = module_named(model).glass;
    Snapshot shot{.glass = glass,
                  .frame = {glass.columns() * 7, glass.rows() * 6 + 140},
                  .ground = negative ? cv::Vec3f(0.8F, 0.05F, 0.01F) : cv::Vec3f(0.03F, 0.5F, 0.35F),
                  .lit = negative ? cv::Vec3f(1.1F, 0.7F, 0.5F) : cv::Vec3f(0.01F, 0.04F, 0.03F)};

    [[nodiscard]] Bitmap text(const std::vector<std::string>& rows = {"Temp: 23.5 C  #7", "Humidity 41%  ok"}) const {
        return draw_text(rows, glass);
    }
    [[nodiscard]] Bitmap step(Purpose purpose) const {
        const auto steps = make_sequence(glass);
        return std::ranges::find(steps, purpose, &Step::purpose)->dots;
    }
    [[nodiscard]] Judgement judge(const std::vector<Photograph>& photographs) const {
        return judge_photographs(photographs, model, glass, standard_of(model)).judgement;
    }
    [[nodiscard]] Judgement judge(const Bitmap& shown, const Bitmap& expected) const {
        return judge({{shot.take(shown), expected}});
    }
    /// The text, with a disc of this colour over the dot in the middle of the display's left half.
    [[nodiscard]] Judgement judge_with_disc(double radius_dots, double level) const {
        auto image = shot.take(text());
        const auto corners = shot.corners();
        const auto middle = (corners[0] + corners[3]) * 0.375 + (corners[1] + corners[2]) * 0.125;
        cv::circle(image, middle, cvRound(radius_dots * shot.dot_px), cv::Scalar::all(level), cv::FILLED, cv::LINE_AA);
        return judge({{image, text()}});
    }
};

Bitmap with(const Bitmap& dots, cv::Rect block, int level) {
    return Bitmap::draw(dots.rows(), dots.columns(), [&](int row, int column) {
        return block.contains({column, row}) ? level : dots.at(row, column);
    });
}

Kinds kinds_of(const Judgement& judgement) {
    Kinds kinds;
    for (const auto& finding : judgement.findings) {
        kinds.emplace_back(name_of(finding.kind));
    }
    return kinds;
}

TEST_CASE("A photograph of a good unit passes and says what it did not judge") {
    const Unit unit{.negative = GENERATE(false, true)};
    const auto judgement = unit.judge(unit.text(), unit.text());
    REQUIRE(judgement.verdict == Verdict::pass);
    std::vector<int> items;
    std::ranges::transform(judgement.not_judged, std::back_inserter(items), &NotJudged::item);
    CHECK(items == std::vector{1, 2, 3, 4, 5, 6, 7, 10, 13, 15, 17, 18, 19, 20, 0});
    const auto tried = judgement.dots_tried.value();
    CHECK(tried.on + tried.off == 1280);
    CHECK(tried.both_ways == 0);
}

TEST_CASE("One cause in a photograph is one finding") {
    const Unit unit{.negative = GENERATE(false, true)};
    const auto text = unit.text();
    CHECK(kinds_of(unit.judge(with(text, {2, 3, 1, 1}, 0), text)) == Kinds{"stuck-dot"});
    CHECK(kinds_of(unit.judge(with(text, {62, 15, 1, 1}, 1), text)) == Kinds{"stuck-dot"});
    CHECK(kinds_of(unit.judge(with(text, {0, 4, 80, 1}, 0), text)) == Kinds{"broken-line"});
    CHECK(kinds_of(unit.judge(with(text, {0, 0, 1, 16}, 0), text)) == Kinds{"broken-line"});
    CHECK(kinds_of(unit.judge(text, with(text, {0, 7, 80, 1}, 1))) == Kinds{"broken-line"});
    CHECK(kinds_of(unit.judge(with(text, {10, 8, 5, 8}, 0), text)) == Kinds{"missing-character"});
    CHECK(kinds_of(unit.judge(with(text, {40, 0, 40, 16}, 0), text)) == Kinds{"missing-character"});
    CHECK(kinds_of(unit.judge(unit.text({"Temp: 28.5 C  #7", "Humidity 41%  ok"}), text)) == Kinds{"abnormal-screen"});
    CHECK(kinds_of(unit.judge(inverse_of(text, unit.glass), text)).back() == "abnormal-screen");
}

TEST_CASE("Solid blocks that were not expected are read as lit") {
    const Unit unit{.negative = GENERATE(false, true)};
    const auto expected = unit.text({" Installing 25%"});
    const auto shown = with(expected, {5, 8, 30, 8}, 1);
    CHECK(aim(unit.shot.take(shown), unit.glass, expected).value().dots.to_text() == shown.to_text());
}

TEST_CASE("Text that is expected on blank and grainy glass is not seen there") {
    const Unit unit;
    const auto shown = unit.text({"Temp: 23.5 C  #7"});
    cv::Mat image = unit.shot.take(shown);
    cv::Mat grain(image.size() / 3, CV_16SC3);
    cv::RNG(3).fill(grain, cv::RNG::NORMAL, 0, 7);
    cv::resize(grain, grain, image.size());
    cv::add(image, grain, image, cv::noArray(), CV_8U);
    CHECK(aim(image, unit.glass, unit.text()).value().dots.to_text() == shown.to_text());
}

TEST_CASE("A module that shows only its power-on blocks fails") {
    const Unit unit;
    CHECK(unit.judge(with(unit.text({}), {0, 0, 80, 8}, 1), unit.text()).verdict == Verdict::major);
}

TEST_CASE("A pattern and its inverse try every dot both ways") {
    const Unit unit{.model = GENERATE(as<std::string>{}, "generic-1602", "generic-12864")};
    const auto one = unit.step(Purpose::checker);
    const auto other = unit.step(Purpose::checker_inverse);
    const auto good = unit.judge({{unit.shot.take(one), one}, {unit.shot.take(other), other}});
    REQUIRE(good.verdict == Verdict::pass);
    CHECK(good.dots_tried->both_ways == good.dots_tried->dots);

    const cv::Rect dead(12, 4, 1, 1);
    const auto bad =
        unit.judge({{unit.shot.take(with(one, dead, 0)), one}, {unit.shot.take(with(other, dead, 0)), other}});
    REQUIRE(kinds_of(bad) == Kinds{"stuck-dot"});
    CHECK(bad.findings[0].detail == "dot stuck off in row 5, column 13");
    CHECK(bad.findings[0].step == "photograph-2");

    CHECK(kinds_of(unit.judge({{unit.shot.take(one), one}, {unit.shot.take(one), other}})) == Kinds{"no-reaction"});
    CHECK_THAT(unit.judge({{unit.shot.take(other), one}, {unit.shot.take(one), other}}).retake_reason,
               Contains("photograph 1 shows the pattern of photograph 2"));
}

TEST_CASE("A blot is the module's fault and glare is the photograph's") {
    const Unit unit{.negative = GENERATE(false, true)};
    const auto blotted = unit.judge_with_disc(4, 10);
    REQUIRE(kinds_of(blotted) == Kinds{"spot"});
    CHECK(blotted.findings[0].diameter_mm.value() == Approx(8 * 0.6).margin(0.8));
    CHECK_THAT(unit.judge_with_disc(5, 255).retake_reason, Contains("glare hides lines 1 to 2, characters 4 to 5"));
}

TEST_CASE("A poor photograph of a good unit or a bad one is a retake that says what to do") {
    Unit unit;
    const auto expected = unit.text();
    const auto shown = GENERATE(true, false) ? expected : with(expected, {0, 4, 80, 1}, 0);
    SECTION("a corner cut off") {
        const auto image = unit.shot.take(shown);
        const auto cut = image.colRange(0, cvRound(unit.shot.corners()[1].x) - 6);
        CHECK_THAT(unit.judge({{cut, expected}}).retake_reason, Contains("top right corner is cut off"));
    }
    SECTION("too far away") {
        unit.shot.dot_px = 2.7;
        CHECK_THAT(unit.judge(shown, expected).retake_reason, Contains("move closer"));
    }
    SECTION("blurred") {
        unit.shot.blur_dots = GENERATE(0.8, 1.5);
        CHECK(unit.judge(shown, expected).verdict == Verdict::retake);
    }
}

TEST_CASE("A pattern in the wrong place never passes") {
    const Unit unit{.negative = GENERATE(false, true)};
    const auto shown = unit.text({"Hello world", "Line 2 of 2"});
    CHECK_THAT(unit.judge(shown, unit.text({"ello world", "ine 2 of 2"})).retake_reason, Contains("out of place"));
    CHECK_THAT(unit.judge(shown, unit.text({" Hello world", " Line 2 of 2"})).retake_reason, Contains("out of place"));

    const Unit larger{.model = "generic-2004", .negative = unit.negative};
    const auto image = larger.shot.take(larger.text({"First", "Hello world", "Line 2 of 2", "Last line"}));
    CHECK(unit.judge({{image, shown}}).verdict == Verdict::retake);
}

TEST_CASE("A finger or a glint is neither passed nor charged") {
    const Unit unit{.negative = true};
    const auto text = unit.text({"Temp: 23.5 C  #7"});
    const auto corners = unit.shot.corners();
    const auto on_blank_line = (corners[0] + corners[1]) * 0.125 + (corners[2] + corners[3]) * 0.375;
    const auto [radius_px, colour] =
        GENERATE(std::pair(14, cv::Scalar(120, 140, 190)), std::pair(14, cv::Scalar(130, 80, 70)),
                 std::pair(4, cv::Scalar(120, 255, 255)));
    auto image = unit.shot.take(text);
    cv::circle(image, on_blank_line, radius_px, colour, cv::FILLED, cv::LINE_AA);
    CHECK(unit.judge({{image, text}}).verdict == Verdict::retake);
}

TEST_CASE("A dot that is half lit is neither passed nor charged") {
    const Unit unit;
    cv::Mat half;
    cv::addWeighted(unit.shot.take(unit.text()), 0.5, unit.shot.take(with(unit.text(), {62, 15, 1, 1}, 1)), 0.5, 0,
                    half);
    CHECK_THAT(unit.judge({{half, unit.text()}}).retake_reason, Contains("line 2, character 13 are neither"));
}

TEST_CASE("A solid block is counted by the lines between its dots") {
    Unit unit{.model = "generic-12864"};
    unit.shot.frame = {900, 560};
    unit.shot.dot_px = 5.5;
    unit.shot.unlit_share = 0;
    const auto window = unit.step(Purpose::window);
    const auto found = aim(unit.shot.take(window), unit.glass, window).value();
    for (std::size_t corner = 0; corner < found.corners.size(); ++corner) {
        CHECK(cv::norm(found.corners[corner] - unit.shot.corners()[corner]) < 0.5 * unit.shot.dot_px);
    }
    CHECK(unit.judge(window, window).verdict == Verdict::pass);
    // Without its last row it would be the same block, a little further away.
    CHECK(kinds_of(unit.judge(with(window, {0, 31, 128, 1}, 0), window)) == Kinds{"broken-line"});
    unit.shot.blur_dots = 0.6;
    CHECK(unit.judge(window, window).verdict == Verdict::retake);
}

}  // namespace
}  // namespace lcdqc::testing
