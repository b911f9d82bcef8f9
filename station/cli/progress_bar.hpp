#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace lcdqc {

/// On standard error, and only if that is a terminal. It clears its line when it goes.
class ProgressBar {
public:
    explicit ProgressBar(std::string label);
    ~ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    void show(std::int64_t done, std::int64_t total);

    [[nodiscard]] std::function<void(std::int64_t, std::int64_t)> callback() {
        return [this](std::int64_t done, std::int64_t total) { show(done, total); };
    }

private:
    std::string label_;
    bool on_terminal_;
    std::int64_t percent_ = -1;
};

}  // namespace lcdqc
