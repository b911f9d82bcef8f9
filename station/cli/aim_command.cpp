#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "fixtures/cameras/image_file.hpp"
#include "inspection/vision/aim/aim.hpp"
#include "inspection/vision/aim/aim_picture.hpp"
#include "patterns/address_pattern.hpp"
#include "patterns/font.hpp"
#include "station/catalog/catalog.hpp"
#include "station/catalog/names.hpp"
#include "station/cli/live.hpp"
#include "station/cli/verbs.hpp"
#include "station/files/dots_file.hpp"
#include "station/files/text_file.hpp"

namespace lcdqc {
namespace {

constexpr int picture_quality = 92;
constexpr std::size_t most_listed_differences = 12;
constexpr double doubtful_corner_dots = 0.5;

Bitmap expected_dots(const Invocation& call, const Glass& glass) {
    if (call.has("--expect") == call.has("--text")) {
        throw std::invalid_argument("say what the module shows with either --expect DOTS or --text ROW...");
    }
    return call.has("--text") ? draw_text(call.all("--text"), glass) : read_dots_file(call.text("--expect"));
}

bool is_png(const std::filesystem::path& picture) {
    return same_name(picture.extension().string(), ".png");
}

void check_picture_name(const std::filesystem::path& picture, const std::filesystem::path& photograph) {
    const auto extension = picture.extension().string();
    if (!is_png(picture) && !same_name(extension, ".jpg") && !same_name(extension, ".jpeg")) {
        throw std::invalid_argument(fmt::format("--picture {} must end in .png or .jpg", picture.string()));
    }
    if (std::error_code missing; std::filesystem::equivalent(picture, photograph, missing)) {
        throw std::invalid_argument(fmt::format("--picture {} would overwrite the photograph", picture.string()));
    }
}

double rounded(double value, int decimals) {
    const double unit = std::pow(10, decimals);
    return std::round(value * unit) / unit + 0.0;  // adding 0 turns -0 into 0
}

struct ExposureWords {
    std::string_view name;
    std::string_view advice;
};

ExposureWords words_for(const Exposure& exposure) {
    switch (exposure.state()) {
        case Exposure::State::dark: return {"dark", ": expose for longer"};
        case Exposure::State::clipped: return {"clipped", ": shorten the exposure"};
        default: return {"good", ""};
    }
}

nlohmann::json to_document(const Aim& aim) {
    auto corners = nlohmann::json::array();
    for (const auto& corner : aim.corners) {
        corners.push_back({rounded(corner.x, 1), rounded(corner.y, 1)});
    }
    auto differences = nlohmann::json::array();
    for (const auto& dot : aim.differences) {
        differences.push_back(
            {{"row", dot.row}, {"column", dot.column}, {"expected", dot.expected}, {"seen", dot.seen}});
    }
    return {{"found", true},
            {"corners", corners},
            {"in_frame", aim.in_frame},
            {"corner_doubt_dots", rounded(aim.corner_doubt_dots, 2)},
            {"dots", aim.dots.to_text()},
            {"differences", differences},
            {"focus",
             {{"state", aim.focus.sharp() ? "sharp" : "soft"},
              {"blur_px", rounded(aim.focus.blur_px, 2)},
              {"blur_dots", rounded(aim.focus.blur_dots, 3)}}},
            {"exposure",
             {{"state", words_for(aim.exposure).name},
              {"level", rounded(aim.exposure.level, 3)},
              {"clipped_share", rounded(aim.exposure.clipped_share, 3)}}},
            {"pixels_per_mm", rounded(aim.pixels_per_mm, 2)},
            {"pixels_per_dot", rounded(aim.pixels_per_dot, 2)},
            {"turn_degrees", rounded(aim.turn_degrees, 1)}};
}

std::string to_words(const Aim& aim) {
    std::string text = "Corners   ";
    for (const auto& corner : aim.corners) {
        text += fmt::format(" ({:.0f}, {:.0f})", corner.x, corner.y);
    }
    if (!aim.in_frame) {
        text += ", partly outside the frame";
    } else if (aim.corner_doubt_dots > doubtful_corner_dots) {
        text += fmt::format(", give or take {:.1f} dots: fill more of the display", aim.corner_doubt_dots);
    }
    text += fmt::format("\nScale      {:.1f} pixels per mm, {:.1f} per dot, turned {:.1f} degrees\n", aim.pixels_per_mm,
                        aim.pixels_per_dot, rounded(aim.turn_degrees, 1));
    text += fmt::format("Focus      {} (blur {:.1f} pixels, {:.2f} dots)\n",
                        aim.focus.sharp() ? "sharp" : "soft: refocus", aim.focus.blur_px, aim.focus.blur_dots);
    const auto [state, advice] = words_for(aim.exposure);
    text += fmt::format("Exposure   {}{} (level {:.0f} %, {:.0f} % clipped)\n", state, advice, 100 * aim.exposure.level,
                        100 * aim.exposure.clipped_share);
    const int dots = aim.dots.rows() * aim.dots.columns();
    text += aim.differences.empty()
                ? fmt::format("Dots       all {} as expected\n", dots)
                : fmt::format("Dots       {} of {} not as expected\n", aim.differences.size(), dots);
    for (std::size_t index = 0; index < std::min(aim.differences.size(), most_listed_differences); ++index) {
        const auto& dot = aim.differences[index];
        text += fmt::format("           row {}, column {}: expected {}, seen {}\n", dot.row, dot.column, dot.expected,
                            dot.seen);
    }
    if (aim.differences.size() > most_listed_differences) {
        text += "           and more: --picture shows them all\n";
    }
    return text;
}

Exit report_aim(const Invocation& call, const Sight& sight) {
    const auto& [photograph, found, simulated] = sight;
    const auto picture = call.maybe("--picture");
    const auto answer = [&](nlohmann::json document, const std::string& words) {
        document["simulated"] = sight.simulated;
        call.answer(document, (sight.simulated ? "Simulated\n" : "") + words);
    };
    if (!found) {
        constexpr auto reason =
            "No dot grid shows that pattern. Check what the module shows, and that it is in the frame, in focus and at "
            "least 3 pixels to a dot.";
        answer({{"found", false}, {"reason", reason}}, reason);
        return Exit::no_verdict;
    }
    if (picture) {
        const auto drawn = draw_aim(photograph, *found);
        write_file(*picture, is_png(*picture) ? encode_png(drawn) : encode_jpeg(drawn, picture_quality));
    }
    answer(to_document(*found), to_words(*found));
    return found->differences.empty() ? Exit::done : Exit::no;
}

Exit aim_camera(const Invocation& call) {
    const auto module = call.catalog().module(call.text("MODULE")).value;
    const auto& glass = module.glass;
    if (const auto picture = call.maybe("--picture")) {
        check_picture_name(*picture, call.maybe("PHOTO").value_or(""));
    }
    if (call.has("PHOTO")) {
        if (call.has("--bench") || call.has("--watch")) {
            throw std::invalid_argument("aim at a photograph or on a bench, not both");
        }
        const auto expected = expected_dots(call, glass);
        const auto photograph = read_image(call.text("PHOTO"), Channels::colour);
        return report_aim(call, {photograph, aim(photograph, glass, expected)});
    }
    const auto shown = call.has("--expect") || call.has("--text") ? expected_dots(call, glass) : address_pattern(glass);
    return look_live(call, module, shown, [&](const Sight& sight) { return report_aim(call, sight); });
}

}  // namespace

Commands aim_command() {
    return {
        {"aim",
         "Set a camera up: find the dot grid in one photograph and read every dot",
         {{"MODULE", Given::once, "The model"},
          {"PHOTO", Given::maybe, "A JPEG, PNG, TIFF or BMP file; without one, the bench shows a pattern and looks"},
          bench_argument(),
          {"--watch", Given::flag, "Keep looking until Ctrl-C, while you move and focus the camera"},
          {"--expect", Given::maybe, "A text file of the dots that the module shows, one line of digits a row"},
          {"--text", Given::any_number, "Or the text that it shows, one argument a row"},
          {"--picture", Given::maybe, "A .png or .jpg to draw the grid and the differences in"}},
         aim_camera}};
}

}  // namespace lcdqc
