#include "inspection/aim/aim.hpp"

#include <catch2/catch.hpp>
#include <opencv2/imgproc.hpp>

#include "fixtures/virtual/renderer.hpp"
#include "patterns/font.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/scene.hpp"

namespace lcdqc::testing {
namespace {

const Glass& generic() {
    return module_named("generic-1602").glass;
}

Bitmap text(const std::vector<std::string>& rows = {"Temp: 23.5 C", "Humidity 41%"}) {
    return draw_text(rows, generic());
}

Bitmap with_flipped(Bitmap dots, const std::vector<cv::Point>& places) {
    for (const auto& place : places) {
        dots.set(place.y, place.x, dots.at(place.y, place.x) == 0 ? 1 : 0);
    }
    return dots;
}

/// Requires the dots shown to be read, whatever was expected.
Aim check_read(const Snapshot& shot, const Bitmap& shown, const Bitmap& expected, const Glass& told = generic()) {
    const auto found = aim(shot.take(shown), told, expected);
    REQUIRE(found);
    CHECK(found->dots.to_text() == shown.to_text());
    for (std::size_t corner = 0; corner < found->corners.size(); ++corner) {
        CHECK(cv::norm(found->corners[corner] - shot.corners()[corner]) < 0.6 * shot.dot_px);
    }
    return *found;
}

Aim check_read(const Snapshot& shot) {
    return check_read(shot, text(), text());
}

TEST_CASE("Aim reads either polarity in any colour") {
    using Colours = std::pair<cv::Vec3f, cv::Vec3f>;
    const auto [ground, lit] = GENERATE(Colours{{0.9F, 0.05F, 0.01F}, {1.2F, 0.8F, 0.6F}},    // white on blue
                                        Colours{{0.25F, 0.3F, 0.27F}, {0.1F, 0.1F, 0.1F}},    // grey and reflective
                                        Colours{{0.8F, 0.01F, 0.01F}, {0.1F, 0.01F, 0.01F}},  // blue alone
                                        Colours{{2.0F, 2.0F, 0.01F}, {3.0F, 3.0F, 0.9F}});    // all but red clipped
    CHECK(check_read({.glass = generic(), .ground = ground, .lit = lit}).differences.empty());
}

TEST_CASE("Aim finds a module that is turned and seen from one side") {
    const double degrees = GENERATE(-20, 17, 94, 172, -88);
    const auto found =
        check_read({.glass = generic(), .frame = {520, 520}, .dot_px = 4, .turn_degrees = degrees, .lean = 0.3});
    CHECK(found.turn_degrees == Approx(degrees).margin(0.5));
}

TEST_CASE("Aim reads from 3 to 30 pixels a dot and gives the scale") {
    const auto [dot_px, width] = GENERATE(std::pair(3.0, 800), std::pair(30.0, 3200));
    const auto found = check_read({.glass = generic(), .frame = {width, width / 3}, .dot_px = dot_px});
    CHECK(found.pixels_per_mm == Approx(dot_px / generic().x.dot_pitch_mm).epsilon(0.01));
}

TEST_CASE("Aim fits another maker's gaps and dot shape") {
    const auto& told = module_named("generic-2004").glass;
    auto glass = told;
    glass.x.cell_pitch_mm = 3.8;
    glass.y = {
        .cells = 4, .dots_per_cell = 8, .dot_size_mm = 0.65, .dot_pitch_mm = 0.7, .cell_pitch_mm = 6.7, .view_mm = 30};
    glass.x.view_mm = 82;
    const auto dots = draw_text({"Track 7", "", "Volume 12", "128 kbit/s     03:41"}, told);
    const auto found = check_read({.glass = glass}, dots, dots, told);
    CHECK(found.glass.x.cell_pitch_mm == Approx(3.8).margin(0.15 * told.x.dot_pitch_mm));
}

TEST_CASE("Aim takes the far corners from blank cells and says when there are none to see") {
    Snapshot shot{.glass = generic(), .lean = 0.25};
    const auto dots = text({"Menu"});
    CHECK(check_read(shot, dots, dots).corner_doubt_dots < 0.5);
    shot.unlit_share = 0;
    CHECK(aim(shot.take(dots), generic(), dots).value().corner_doubt_dots > 0.5);
}

TEST_CASE("Aim reads overexposed strokes that have swollen") {
    check_read({.glass = generic(), .ground = {0.9F, 0.05F, 0.01F}, .lit = {3, 2.2F, 1.8F}, .blur_dots = 0.36});
}

TEST_CASE("A wrong dot is a difference wherever it is") {
    // In a stroke, beside one, and alone in a blank cell.
    const auto other = with_flipped(text(), {{2, 3}, {3, 3}, {77, 12}});
    const Snapshot shot{.glass = generic(), .blur_dots = GENERATE(0.15, 0.4)};
    CHECK(check_read(shot, text(), other).differences.size() == 3);
    const auto differences = check_read(shot, other, text()).differences;
    REQUIRE(differences.size() == 3);
    CHECK(std::tie(differences[0].row, differences[0].column, differences[0].expected, differences[0].seen) ==
          std::tuple(3, 2, 1, 0));
}

TEST_CASE("Aim reads what is shown when whole characters differ") {
    const Snapshot shot{.glass = generic()};
    SECTION("other digits") {
        check_read(shot, text({"Temp: 18.0 F", "Humidity 97%"}), text());
    }
    SECTION("a dead row") {
        check_read(shot, text({"Temp: 23.5 C"}), text());
    }
    SECTION("a row that was not expected") {
        check_read(shot, text(), text({"Temp: 23.5 C"}));
    }
    SECTION("a cell stuck on") {
        const auto dots = text();
        const auto stuck = [&](int row, int column) { return row < 8 && column / 5 == 14 ? 1 : dots.at(row, column); };
        check_read(shot, Bitmap::draw(16, 80, stuck), dots);
    }
}

TEST_CASE("Aim finds nothing in a blank display or in other text") {
    const Snapshot shot{.glass = generic(), .frame = {420, 200}, .dot_px = 3.5};
    CHECK_FALSE(aim(shot.take(text({})), generic(), text()));
    CHECK_FALSE(aim(shot.take(text({"Press any key", "> Settings"})), generic(), text()));
    CHECK_FALSE(aim(shot.take(text()), generic(), text({"OK"})));
    CHECK_FALSE(aim(cv::Mat1b(1, 1, 128), generic(), text()));
    CHECK_FALSE(aim(cv::Mat1b(3, 900, 128), generic(), text()));
}

TEST_CASE("Aim measures focus and exposure") {
    Snapshot shot{.glass = generic(), .frame = {900, 300}, .dot_px = 8, .lit = {0.02F, 0.3F, 0.2F}, .blur_dots = 0.12};
    const auto good = check_read(shot);
    CHECK(good.focus.sharp());
    CHECK(good.exposure.state() == Exposure::State::good);
    CHECK(good.in_frame);

    shot.blur_dots = 0.4;
    const auto soft = check_read(shot);
    CHECK_FALSE(soft.focus.sharp());
    CHECK(soft.focus.blur_dots == Approx(0.4).margin(0.07));

    CHECK(check_read({.glass = generic(), .ground = {0.01F, 0.08F, 0.06F}, .lit = {}}).exposure.state() ==
          Exposure::State::dark);
    CHECK(check_read({.glass = generic(), .ground = {0.1F, 1.5F, 0.9F}}).exposure.state() == Exposure::State::clipped);
}

TEST_CASE("Aim says when the glass runs out of the frame") {
    const auto photograph = Snapshot{.glass = generic()}.take(text());
    CHECK_FALSE(aim(photograph.colRange(0, 480), generic(), text()).value().in_frame);
}

TEST_CASE("Aim takes grey and 16-bit photographs") {
    cv::Mat photograph;
    cv::cvtColor(Snapshot{.glass = generic()}.take(text()), photograph, cv::COLOR_BGR2GRAY);
    photograph.convertTo(photograph, CV_16U, 257);
    CHECK(aim(photograph, generic(), text()).value().differences.empty());
}

TEST_CASE("Aim finds the dead dot in each module's own patterns on the virtual bench") {
    const auto model = GENERATE(from_range(four_models));
    const auto purpose = GENERATE(Purpose::checker, Purpose::address);
    CAPTURE(model, name_of(purpose));
    const auto& glass = module_named(model).glass;
    const auto sequence = make_sequence(glass);
    const auto step = *std::ranges::find(sequence, purpose, &Step::purpose);
    const sim::Rig rig{.pixel_mm = glass.x.dot_pitch_mm / 5, .border_mm = 4};
    auto unit = sim::good_unit(1);
    unit.dots.stuck = {{.row = 5, .column = 12, .on = step.dots.at(5, 12) == 0}};

    const auto found = aim(sim::render_sequence(glass, rig, unit, {step}).front(), glass, step.dots);
    REQUIRE(found);
    REQUIRE(found->differences.size() == 1);
    CHECK(cv::Point(found->differences[0].column, found->differences[0].row) == cv::Point(12, 5));
    const sim::Projection truth(glass, rig, unit.seating);
    for (std::size_t corner = 0; corner < found->corners.size(); ++corner) {
        CHECK(cv::norm(found->corners[corner] - truth.to_pixel(active_corners(glass)[corner])) < 1.5);
    }
}

TEST_CASE("Aim reads grey levels") {
    const auto& glass = module_named(grey_model).glass;
    const auto dots =
        Bitmap::draw(128, 128, [](int row, int column) { return (row * row / 7 + column * (row + column) / 5) % 4; });
    check_read({.glass = glass,
                .frame = {680, 720},
                .dot_px = 4,
                .ground = {0.7F, 0.7F, 0.7F},
                .lit = {0.1F, 0.1F, 0.1F},
                .unlit_share = 0},
               dots, dots, glass);
}

}  // namespace
}  // namespace lcdqc::testing
