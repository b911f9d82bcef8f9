#pragma once

#include <mutex>

#include "station/workflows/clock.hpp"

namespace lcdqc::console {

/// Looks at the clock against the records now and then, however many screens ask. For any thread.
class ClockWatch {
public:
    std::optional<std::string> warning(const db::Store& store) {
        constexpr std::chrono::seconds between_looks{5};
        const std::scoped_lock lock(mutex_);
        if (const auto now = std::chrono::steady_clock::now(); now >= next_look_) {
            warning_ = workflows::clock_warning(store);
            next_look_ = now + between_looks;
        }
        return warning_;
    }

private:
    std::mutex mutex_;
    std::chrono::steady_clock::time_point next_look_;
    std::optional<std::string> warning_;
};

}  // namespace lcdqc::console
