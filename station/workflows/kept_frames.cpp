#include "station/workflows/kept_frames.hpp"

#include <opencv2/imgproc.hpp>

#include "fixtures/cameras/image_file.hpp"
#include "fixtures/cameras/srgb.hpp"
#include "inspection/sampling/spelling.hpp"
#include "station/files/text_file.hpp"

namespace lcdqc::workflows {
namespace {

constexpr int jpeg_quality = 95;
constexpr std::size_t max_frame_bytes = 1000 * megabyte;

cv::Mat image_of(const Frame& frame) {
    if (frame.colour.empty()) {
        return frame.as_taken;
    }
    cv::Mat3f coded = frame.colour.clone();
    for (auto& pixel : coded) {
        pixel = {srgb_coded(pixel[0]), srgb_coded(pixel[1]), srgb_coded(pixel[2])};
    }
    cv::Mat image;
    cv::cvtColor(coded, image, cv::COLOR_BGR2YCrCb);
    image.convertTo(image, frame.as_taken.depth(), frame.as_taken.depth() == CV_8U ? 255 : 65'535);
    cv::resize(image, image, frame.as_taken.size());
    cv::insertChannel(frame.as_taken, image, 0);
    cv::cvtColor(image, image, cv::COLOR_YCrCb2BGR);
    return image;
}

}  // namespace

FrameFiles frame_files(const std::filesystem::path& capture, const Sequence& sequence) {
    FrameFiles files;
    for (const auto& entry : std::filesystem::directory_iterator(capture)) {
        const auto& path = entry.path();
        for (const auto& step : sequence) {
            if (has_image_extension(path) && key_of(path.stem().string()) == step.name()) {
                files[step.name()] = {read_file(path, max_frame_bytes), key_of(path.extension().string())};
            }
        }
    }
    return files;
}

FrameFiles frame_files(const std::vector<Frame>& frames, const Sequence& sequence) {
    std::vector<ImageFile> encoded(frames.size());
    cv::parallel_for_({0, static_cast<int>(frames.size())}, [&](const cv::Range& range) {
        for (int at = range.start; at < range.end; ++at) {
            const auto image = image_of(frames[at]);
            encoded[at] = image.depth() == CV_8U ? ImageFile{encode_jpeg(image, jpeg_quality), ".jpg"}
                                                 : ImageFile{encode_png(image), ".png"};
        }
    });
    FrameFiles files;
    for (std::size_t at = 0; at < encoded.size(); ++at) {
        files[sequence.at(at).name()] = std::move(encoded[at]);
    }
    return files;
}

std::optional<std::vector<Frame>> kept_frames(const db::EvidenceFolder& evidence,
                                              const std::map<std::string, std::string>& names, const Recipe& recipe) {
    std::vector<cv::Mat> images;
    for (const auto& step : recipe.sequence) {
        const auto name = names.find(step.name());
        if (name == names.end() || !evidence.get(name->second)) {
            return std::nullopt;
        }
        const bool colour = needs_colour(recipe.module.glass, step.purpose);
        images.push_back(read_image(evidence.path_of(name->second), colour ? Channels::colour : Channels::luma));
    }
    return prepare_frames(images, recipe.golden);
}

}  // namespace lcdqc::workflows
