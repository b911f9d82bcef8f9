#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "fixtures/cameras/image_file.hpp"
#include "inspection/vision/aim/aim.hpp"
#include "inspection/vision/aim/aim_picture.hpp"
#include "patterns/address_pattern.hpp"
#include "patterns/font.hpp"
#include "station/bench/aim_report.hpp"
#include "station/catalog/catalog.hpp"
#include "station/cli/live.hpp"
#include "station/cli/verbs.hpp"
#include "station/files/dots_file.hpp"
#include "station/files/picture_file.hpp"

namespace lcdqc {
namespace {

Bitmap expected_dots(const Invocation& call, const Glass& glass) {
    if (call.has("--expect") == call.has("--text")) {
        throw std::invalid_argument("say what the module shows with either --expect DOTS or --text ROW...");
    }
    return call.has("--text") ? draw_text(call.all("--text"), glass) : read_dots_file(call.text("--expect"));
}

void refuse_overwriting(const std::filesystem::path& picture, const std::filesystem::path& photograph) {
    if (std::error_code missing; std::filesystem::equivalent(picture, photograph, missing)) {
        throw std::invalid_argument(fmt::format("--picture {} would overwrite the photograph", picture.string()));
    }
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
        write_picture(*picture, draw_aim(photograph, *found));
    }
    answer(aim_json(*found), aim_text(*found));
    return found->differences.empty() ? Exit::done : Exit::no;
}

Exit aim_camera(const Invocation& call) {
    const auto module = call.catalog().module(call.text("MODULE")).value;
    const auto& glass = module.glass;
    if (const auto picture = call.maybe("--picture")) {
        check_picture_name(*picture);
        refuse_overwriting(*picture, call.maybe("PHOTO").value_or(""));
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
