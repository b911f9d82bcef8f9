#pragma once

#include <opencv2/core.hpp>
#include <vector>

#include "inspection/vision/golden.hpp"
#include "patterns/sequence.hpp"

namespace lcdqc {

/// One step's image, made ready for judging. Frames are independent, so each can be prepared as it arrives.
struct Frame {
    cv::Mat as_taken;  ///< The luma that the camera gave: what a store keeps.
    cv::Mat luma;      ///< Every pixel, still sRGB-coded, 8 or 16 bits, with any sharpening undone.
    cv::Mat1f small;   ///< Linear light, shrunk to a few pixels a dot.
    cv::Mat3f colour;  ///< The same in BGR, for the steps that need it.
};

/// The step that shows the glass at its plainest under the light that dots are judged by.
Purpose plain_step(const Glass& glass);

/// Other steps may be decoded to luma alone, which is quicker.
bool needs_colour(const Glass& glass, Purpose purpose);

/// `image` is sRGB-coded, 8 or 16 bits, grey or BGR. Throws std::invalid_argument unless it is the golden's size.
Frame prepare_frame(const cv::Mat& image, Purpose purpose, const Golden& golden);

/// The same for one image of each step, on all cores.
std::vector<Frame> prepare_frames(const std::vector<cv::Mat>& images, const Golden& golden);

/// One unit's frames, by the purpose of their steps.
class FrameSet {
public:
    /// Throws std::invalid_argument unless there is one frame for each step.
    FrameSet(std::vector<Frame> frames, const Glass& glass);

    [[nodiscard]] const Sequence& steps() const { return steps_; }
    [[nodiscard]] const std::vector<Frame>& frames() const { return frames_; }
    [[nodiscard]] const Step& step(Purpose purpose) const { return steps_.at(index_of(purpose)); }
    [[nodiscard]] const Frame& operator[](Purpose purpose) const { return frames_.at(index_of(purpose)); }

private:
    [[nodiscard]] std::size_t index_of(Purpose purpose) const;

    Sequence steps_;
    std::vector<Frame> frames_;
};

}  // namespace lcdqc
