#include "station/cycle/unit_result.hpp"

#include "fixtures/cameras/image_file.hpp"
#include "inspection/vision/annotate.hpp"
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

Evidence evidence_of(const UnitResult& result, const Recipe& recipe) {
    constexpr int quality = 88;
    const auto& findings = result.inspection.judgement.findings;
    Evidence evidence{.crops = std::vector<std::string>(findings.size())};
    if (result.frames.empty()) {
        return evidence;
    }
    const FrameSet frames(result.frames, recipe.module.glass);
    evidence.view = encode_jpeg(annotated_view(frames, result.inspection, recipe.golden, result.simulated, 0), quality);
    for (std::size_t index = 0; index < findings.size(); ++index) {
        if (const auto crop = finding_crop(frames, result.inspection, recipe.golden, findings[index]); !crop.empty()) {
            evidence.crops[index] = encode_jpeg(crop, quality);
        }
    }
    return evidence;
}

}  // namespace lcdqc
