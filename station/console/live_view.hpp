#pragma once

#include <mutex>
#include <nlohmann/json.hpp>

#include "station/cycle/bench.hpp"

namespace lcdqc::console {

/// What screens show of the bench: its task's progress and its latest picture. For any thread.
/// The bench only ever swaps a value in here, so no reader can hold it up.
class LiveView {
public:
    /// Forgets the last task. `task` has its "task" and what it is about.
    void begin(nlohmann::json task);
    /// Sets these keys, and leaves the rest.
    void update(const nlohmann::json& keys);
    void show(const cv::Mat& image);
    void end(const nlohmann::json& keys);

    [[nodiscard]] nlohmann::json state() const;
    /// Small, and encoded once however many ask. Empty before the first.
    [[nodiscard]] std::string jpeg();

    /// It must not outlive this.
    [[nodiscard]] Watcher watcher();

private:
    mutable std::mutex mutex_;
    nlohmann::json state_{{"busy", false}, {"task", nullptr}, {"number", 0}, {"picture", 0}};
    cv::Mat unencoded_;
    std::mutex encoding_;
    std::string jpeg_;
};

}  // namespace lcdqc::console
