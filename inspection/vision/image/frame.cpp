#include "inspection/vision/image/frame.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/image/linear_light.hpp"

namespace lcdqc {
namespace {

void require_one_each(std::size_t frames, const Sequence& steps) {
    if (frames != steps.size()) {
        throw std::invalid_argument(fmt::format("there are {} frames for {} steps", frames, steps.size()));
    }
}

void require_size(const cv::Mat& image, Purpose purpose, cv::Size size) {
    if (image.size() != size) {
        throw std::invalid_argument(fmt::format("the frame {} is {} x {} pixels, but the golden sample's are {} x {}",
                                                name_of(purpose), image.cols, image.rows, size.width, size.height));
    }
}

}  // namespace

Purpose plain_step(const Glass& glass) {
    switch (glass.backlight) {
        case Backlight::none: return Purpose::bare;
        case Backlight::own_pins: return Purpose::backlight;
        default: return Purpose::all_off;
    }
}

bool needs_colour(const Glass& glass, Purpose purpose) {
    // On positive glass the dots keep near enough one hue for their luma to do.
    const bool dots_change_hue = glass.polarity == Polarity::negative;
    return purpose == Purpose::bare || purpose == plain_step(glass) || (dots_change_hue && purpose == Purpose::all_on);
}

Frame prepare_frame(const cv::Mat& image, Purpose purpose, const Golden& golden) {
    require_size(image, purpose, golden.rig.frame);
    Frame frame;
    if (image.channels() == 3) {
        cv::cvtColor(image, frame.luma, cv::COLOR_BGR2GRAY);
    } else {
        frame.luma = image;
    }
    frame.as_taken = frame.luma;
    frame.small = shrink_to_linear(frame.luma, golden.rig.shrink);
    if (golden.rig.sharpening.amount > 0 && purpose <= Purpose::checker) {  // only these are measured pixel by pixel
        frame.luma = unsharpened(frame.luma, golden.rig.sharpening);
    }
    if (needs_colour(golden.glass, purpose)) {
        if (image.channels() == 3) {
            frame.colour = shrink_to_linear(image, golden.rig.shrink);
        } else {
            cv::cvtColor(frame.small, frame.colour, cv::COLOR_GRAY2BGR);
        }
    }
    return frame;
}

std::vector<Frame> prepare_frames(const std::vector<cv::Mat>& images, const Golden& golden) {
    const auto steps = make_sequence(golden.glass);
    require_one_each(images.size(), steps);
    for (std::size_t index = 0; index < steps.size(); ++index) {
        require_size(images[index], steps[index].purpose, golden.rig.frame);
    }
    std::vector<Frame> frames(steps.size());
    cv::parallel_for_({0, static_cast<int>(steps.size())}, [&](const cv::Range& range) {
        for (int index = range.start; index < range.end; ++index) {
            frames[index] = prepare_frame(images[index], steps[index].purpose, golden);
        }
    });
    return frames;
}

FrameSet::FrameSet(std::vector<Frame> frames, const Glass& glass)
    : steps_(make_sequence(glass)), frames_(std::move(frames)) {
    require_one_each(frames_.size(), steps_);
}

std::size_t FrameSet::index_of(Purpose purpose) const {
    return std::ranges::find(steps_, purpose, &Step::purpose) - steps_.begin();
}

}  // namespace lcdqc
