#include "station/files/capture_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "fixtures/cameras/image_file.hpp"
#include "inspection/vision/image/frame.hpp"
#include "inspection/vision/image/meanwhile.hpp"
#include "station/catalog/names.hpp"
#include "station/files/sequence_file.hpp"
#include "station/files/text_file.hpp"

namespace lcdqc {
namespace {

std::filesystem::path frame_file(const std::filesystem::path& folder, const std::string& step) {
    std::vector<std::filesystem::path> files;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        if (has_image_extension(entry.path()) && same_name(entry.path().stem().string(), step)) {
            files.push_back(entry.path());
        }
    }
    if (files.empty()) {
        throw std::invalid_argument(
            fmt::format("{} has no frame for the step {}: {}.jpg, .png, .tif or .bmp", folder.string(), step, step));
    }
    if (files.size() > 1) {
        std::ranges::sort(files);
        throw std::invalid_argument(fmt::format("{} and {} are both frames of the step {}; remove one",
                                                files[0].string(), files[1].string(), step));
    }
    return files.front();
}

}  // namespace

CaptureFolder::CaptureFolder(const std::filesystem::path& folder, const Module& module) : glass_(module.glass) {
    auto file = read_sequence_file(folder, module);
    sequence_ = std::move(file.sequence);
    simulated_ = file.simulated;
    for (const auto& step : sequence_) {
        files_.push_back(frame_file(folder, step.name()));
    }
}

void CaptureFolder::decode(const std::function<void(std::size_t, const cv::Mat&)>& use) const {
    std::vector<std::exception_ptr> errors(files_.size());
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
        for (auto step = next++; step < files_.size(); step = next++) {
            try {
                use(step, read_image(files_[step], needs_colour(glass_, sequence_[step].purpose) ? Channels::colour
                                                                                                 : Channels::luma));
            } catch (...) {
                errors[step] = std::current_exception();
            }
        }
    };
    {
        // More at once would gain little and hold more colour frames in memory.
        constexpr int most_threads = 4;
        std::vector<Meanwhile<void>> helpers;
        while (std::ssize(helpers) + 1 < std::min(cv::getNumberOfCPUs(), most_threads)) {
            helpers.emplace_back(work);
        }
        work();
    }
    for (const auto& error : errors) {
        if (error) {
            std::rethrow_exception(error);
        }
    }
}

Capture read_capture(const std::filesystem::path& folder, const Module& module) {
    const CaptureFolder files(folder, module);
    Capture capture{.images = std::vector<cv::Mat>(make_sequence(module.glass).size()), .simulated = files.simulated()};
    files.decode([&](std::size_t step, const cv::Mat& image) { capture.images[step] = image; });
    return capture;
}

void write_capture(const std::filesystem::path& folder, const Module& module, const Capture& capture) {
    constexpr int quality = 95;
    const auto sequence = make_sequence(module.glass);
    for (std::size_t step = 0; step < sequence.size(); ++step) {
        const auto& image = capture.images.at(step);
        const bool deep = image.depth() != CV_8U;
        write_file(folder / (sequence[step].name() + (deep ? ".png" : ".jpg")),
                   deep ? encode_png(image) : encode_jpeg(image, quality));
    }
    // Last, so that a folder with a sequence has all its frames.
    write_sequence_file(folder, module, capture.simulated);
}

}  // namespace lcdqc
