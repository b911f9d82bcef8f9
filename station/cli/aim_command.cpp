#include <nlohmann/json.hpp>

#include "fixtures/cameras/image_file.hpp"
#include "inspection/aim/aim.hpp"
#include "inspection/aim/aim_picture.hpp"
#include "patterns/address_pattern.hpp"
#include "station/bench/aim_report.hpp"
#include "station/catalog/catalog.hpp"
#include "station/cli/live.hpp"
#include "station/cli/photograph_arguments.hpp"
#include "station/cli/verbs.hpp"
#include "station/files/picture_file.hpp"

namespace lcdqc {
namespace {

Bitmap expected_dots(const Invocation& call, const Glass& glass) {
    return dots_of(patterns_named(call, 1).front(), glass);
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
    check_picture_argument(call, call.all("PHOTO"));
    if (call.has("PHOTO")) {
        if (call.has("--bench") || call.has("--watch")) {
            throw std::invalid_argument("aim at a photograph or on a bench, not both");
        }
        const auto expected = expected_dots(call, glass);
        const auto photograph = read_image(call.text("PHOTO"), Channels::colour);
        return report_aim(call, {photograph, aim(photograph, glass, expected)});
    }
    const auto shown = names_a_pattern(call) ? expected_dots(call, glass) : address_pattern(glass);
    return look_live(call, module, shown, [&](const Sight& sight) { return report_aim(call, sight); });
}

}  // namespace

Commands aim_command() {
    return {
        {"aim", "Set a camera up: find the dot grid in one photograph and read every dot",
         with_patterns({{"MODULE", Given::once, "The model"},
                        {"PHOTO", Given::maybe,
                         "A JPEG, HEIC, WebP, PNG, TIFF or BMP file; without one, the bench shows a pattern and looks"},
                        bench_argument(),
                        {"--watch", Given::flag, "Keep looking until Ctrl-C, while you move and focus the camera"},
                        {"--picture", Given::maybe, "A .png or .jpg to draw the grid and the differences in"}}),
         aim_camera}};
}

}  // namespace lcdqc
