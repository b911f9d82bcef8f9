#include "station/console/live_view.hpp"

#include <opencv2/imgproc.hpp>

#include "fixtures/cameras/image_file.hpp"
#include "inspection/aim/aim.hpp"

namespace lcdqc::console {
namespace {

using nlohmann::json;

constexpr std::array stage_names{"patterns", "supply-range", "electrical", "keys"};

/// Picking pixels is far cheaper than averaging them all, and averaging the last halving hides most of it.
cv::Mat shrunk(const cv::Mat& image) {
    constexpr double most_px = 1100;
    const double scale = most_px / std::max(image.cols, image.rows);
    if (scale >= 1) {
        return image;
    }
    const cv::Size size(cvCeil(image.cols * scale), cvCeil(image.rows * scale));
    cv::Mat picked = image;
    if (scale < 0.5) {
        cv::resize(image, picked, size * 2, 0, 0, cv::INTER_NEAREST);
    }
    cv::Mat small;
    cv::resize(picked, small, size, 0, 0, cv::INTER_AREA);
    return small;
}

}  // namespace

void LiveView::begin(json task) {
    const std::scoped_lock lock(mutex_);
    task.update({{"busy", true}, {"number", state_["number"].get<int>() + 1}, {"picture", 0}, {"steps_done", 0}});
    state_ = std::move(task);
}

void LiveView::update(const json& keys) {
    const std::scoped_lock lock(mutex_);
    state_.update(keys);
}

void LiveView::show(const cv::Mat& image) {
    const std::scoped_lock lock(mutex_);
    unencoded_ = image;
    state_["picture"] = state_["picture"].get<int>() + 1;
}

void LiveView::end(const json& keys) {
    const std::scoped_lock lock(mutex_);
    state_.update(keys);
    state_["busy"] = false;
}

json LiveView::state() const {
    const std::scoped_lock lock(mutex_);
    return state_;
}

std::string LiveView::jpeg() {
    constexpr int quality = 80;
    const std::scoped_lock one_encoder(encoding_);
    std::unique_lock lock(mutex_);
    const auto image = std::exchange(unencoded_, {});
    lock.unlock();
    if (!image.empty()) {
        jpeg_ = encode_jpeg(to_plain_colour(shrunk(image)), quality);
    }
    return jpeg_;
}

Watcher LiveView::watcher() {
    return {.stage =
                [this](Stage stage) {
                    update({{"stage", stage_names.at(static_cast<std::size_t>(stage))}});
                },
            .step =
                [this](const std::string& step) {
                    const std::scoped_lock lock(mutex_);
                    state_.update(
                        {{"step", step}, {"prompt", nullptr}, {"steps_done", state_["steps_done"].get<int>() + 1}});
                },
            .image = [this](const cv::Mat& image) { show(image); },
            .keys =
                [this](const std::string& heard, int count) {
                    update({{"keys_heard", heard}, {"keys", count}});
                }};
}

}  // namespace lcdqc::console
