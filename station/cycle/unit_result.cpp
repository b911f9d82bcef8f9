#include "station/cycle/unit_result.hpp"

#include "fixtures/cameras/image_file.hpp"
#include "station/files/capture_folder.hpp"

namespace lcdqc {

UnitResult judge_capture(const std::filesystem::path& folder, const Recipe& recipe) {
    const CaptureFolder capture(folder, recipe.module);
    UnitResult result{.frames = std::vector<Frame>(recipe.sequence.size()),
                      .simulated = capture.simulated() || recipe.golden.simulated};
    // Preparing each frame as it is decoded frees its colours at once, and finds it still in the cache.
    capture.decode([&](std::size_t step, const cv::Mat& image) {
        result.frames[step] = prepare_frame(image, recipe.sequence[step].purpose, recipe.golden);
    });
    result.inspection = judge(result.frames, recipe.standard, recipe.golden);
    return result;
}

Evidence evidence_of(const Exhibit& exhibit, const Judgement& judgement) {
    constexpr int quality = 88;
    Evidence evidence{.view = encode_jpeg(annotated_view(exhibit, judgement, 0), quality)};
    for (const auto& finding : judgement.findings) {
        const auto crop = finding_crop(exhibit, finding);
        evidence.crops.push_back(crop.empty() ? "" : encode_jpeg(crop, quality));
    }
    return evidence;
}

Evidence evidence_of(const UnitResult& result, const Recipe& recipe) {
    const auto& judgement = result.inspection.judgement;
    if (result.frames.empty()) {
        return {.crops = std::vector<std::string>(judgement.findings.size())};
    }
    return evidence_of(exhibit_of(result.frames, result.inspection, recipe.golden, result.simulated), judgement);
}

}  // namespace lcdqc
