#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "station/workflows/plant.hpp"

namespace lcdqc::workflows {

/// Keeps a store in step with its plant for as long as it lives, on a thread and a connection to the store of its own.
/// It waits for a store that is not there yet, and outlasts any fault, which it shows in its status.
class Syncer {
public:
    /// Throws std::invalid_argument if `connection` cannot be one.
    Syncer(std::filesystem::path store, const std::string& connection,
           std::chrono::milliseconds pause = std::chrono::seconds(5));

    /// As of the last try. Any thread may ask, and it never waits for the store or the server.
    [[nodiscard]] PlantStatus status() const;

private:
    void run(const std::stop_token& stop);
    /// Returns whether there is more to do at once.
    bool try_once(const std::stop_token& stop);
    void publish(PlantStatus status);

    std::filesystem::path store_;
    db::plant::Address address_;
    std::chrono::milliseconds pause_;
    mutable std::mutex mutex_;
    std::condition_variable_any wake_;
    PlantStatus status_;
    std::jthread thread_;  ///< Last, so that it stops before the rest goes.
};

}  // namespace lcdqc::workflows
