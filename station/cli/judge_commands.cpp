#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "inspection/standard/judgement_json.hpp"
#include "inspection/vision/annotate.hpp"
#include "inspection/vision/quality/resolution.hpp"
#include "inspection/vision/teach.hpp"
#include "station/catalog/catalog.hpp"
#include "station/cli/huge_pages.hpp"
#include "station/cli/judgement_text.hpp"
#include "station/cli/live.hpp"
#include "station/cli/photograph_arguments.hpp"
#include "station/cli/verbs.hpp"
#include "station/cycle/unit_result.hpp"
#include "station/files/capture_folder.hpp"
#include "station/files/golden_file.hpp"
#include "station/files/picture_file.hpp"

namespace lcdqc {
namespace {

void report_golden(const Invocation& call, const Golden& golden, const Standard& standard) {
    const auto& rig = golden.rig;
    const auto doubt = uncertainty_of(golden);
    nlohmann::json document{
        {"module", golden.module},
        {"file", call.text("--out")},
        {"samples", golden.samples},
        {"simulated", golden.simulated},
        {"pixel_mm", golden.pixel_mm()},
        {"blur_px", rig.blur_px},
        {"sharpening", rig.sharpening.amount},
        {"monochrome", rig.monochrome},
        {"dust", rig.dust.size()},
        {"uncertainty",
         {{"diameter_mm", doubt.diameter_mm}, {"length_mm", doubt.length_mm}, {"width_mm", doubt.width_mm}}},
        {"cannot_judge", nlohmann::json::object()}};
    auto text = fmt::format(
        "Wrote {}{} from {} capture{}\n{:.4f} mm a pixel, blur {:.2f} pixels, {} fixed shadows taken for dust\n",
        call.text("--out"), golden.simulated ? " (simulated)" : "", golden.samples, golden.samples > 1 ? "s" : "",
        golden.pixel_mm(), rig.blur_px, rig.dust.size());
    if (rig.sharpening.amount > 0) {
        text += fmt::format("The camera sharpens by about {:.0f} %, which is undone; turn it off if you can\n",
                            100 * rig.sharpening.amount);
    }
    for (const auto& [kind, reason] : too_fine_for(golden, standard.limits)) {
        document["cannot_judge"][std::string(name_of(kind))] = reason;
        text += fmt::format("This rig cannot judge a {}: it {}\n", name_of(kind), reason);
    }
    call.answer(document, text + (rig.monochrome ? "The camera is monochrome, so colour will not be judged\n" : ""));
}

Golden teach_from_folders(const Invocation& call, const Module& module, const Standard& standard) {
    if (call.has("--bench") || call.has("--units")) {
        throw std::invalid_argument("teach from capture folders or on a bench, not both");
    }
    std::vector<GoldenCapture> captures;
    bool simulated = false;
    for (const auto& folder : call.all("CAPTURE")) {
        auto capture = read_capture(folder, module);
        simulated = simulated || capture.simulated;
        captures.push_back({folder, std::move(capture.images)});
    }
    auto taught = teach_golden(module.model, module.glass, standard, captures);
    taught.simulated = simulated;
    return taught;
}

Exit golden(const Invocation& call) {
    const auto catalog = call.catalog();
    const auto& module = catalog.module(call.text("MODULE")).value;
    const auto& standard = catalog.standard(module.standard).value;
    auto taught = call.has("CAPTURE") ? teach_from_folders(call, module, standard) : teach_live(call, module, standard);
    taught.protective_film = call.has("--film");
    write_golden_file(call.text("--out"), taught);
    report_golden(call, taught, standard);
    return Exit::done;
}

Exit report_verdict(const Invocation& call, const Judgement& judgement, const Exhibit& exhibit) {
    if (const auto picture = call.maybe("--picture")) {
        write_picture(*picture, annotated_view(exhibit, judgement));
    }
    nlohmann::json document = judgement;
    document.update({{"module", exhibit.module}, {"simulated", exhibit.simulated}});
    call.answer(document, judgement_text(judgement, exhibit.simulated));
    return exit_for(judgement.verdict);
}

Exit judge_unit(const Invocation& call) {
    use_huge_pages();
    const auto catalog = call.catalog();
    const auto& module = catalog.module(call.text("MODULE")).value;
    const auto& standard = catalog.standard(module.standard).value;
    auto paths = call.all("CAPTURE");
    std::ranges::copy(call.all("--photo"), std::back_inserter(paths));
    check_picture_argument(call, paths);
    const bool is_folder = paths.size() == 1 && std::filesystem::is_directory(paths.front());
    if (!call.has("--golden") && !is_folder && !paths.empty()) {
        const auto [judgement, exhibit] = judge_photograph_files(photographs_named(call, paths), module, standard);
        return report_verdict(call, judgement, exhibit);
    }
    if (!call.has("--golden") || paths.size() != 1 || names_a_pattern(call)) {
        throw std::invalid_argument(
            "give either one capture folder with --golden, or photographs with --expect, --text or --step");
    }
    const auto recipe = make_recipe(module, standard, read_golden_file(call.text("--golden")));
    const auto result = judge_capture(paths.front(), recipe);
    return report_verdict(call, result.inspection.judgement,
                          exhibit_of(result.frames, result.inspection, recipe.golden, result.simulated));
}

}  // namespace

Commands judge_commands() {
    return {
        {"golden",
         "Learn the rig, and what good looks like, from good units",
         {{"MODULE", Given::once, "The model"},
          {"CAPTURE", Given::any_number, "A capture folder of each good unit; without any, it uses the bench"},
          bench_argument(),
          {"--units", Given::maybe, "How many good units to seat on the bench; else 1"},
          {"--out", Given::once, "The golden file to write"},
          {"--film", Given::flag, "Units are judged with their protective film on"}},
         golden},
        {"judge", "Judge one unit from photographs, or from its capture folder",
         with_patterns({{"MODULE", Given::once, "The model"},
                        {"CAPTURE", Given::any_number,
                         "Photographs, each with its pattern in the same order; or a capture folder"},
                        {"--photo", Given::repeatedly, "One more photograph"},
                        {"--golden", Given::maybe, "The golden file, for a capture folder"},
                        {"--picture", Given::maybe, "Write the annotated view to this .png or .jpg file"}}),
         judge_unit},
    };
}

}  // namespace lcdqc
