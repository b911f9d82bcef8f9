#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <string>

#include "fixtures/camera.hpp"
#include "fixtures/fixture.hpp"

namespace lcdqc {

class VirtualBench;

/// The camera's settings for each of the two lights.
struct Exposures {
    CameraSettings backlight;
    CameraSettings lamp;
};

/// A test was broken off. The power is off, and the cycle counts for nothing.
class Aborted : public std::runtime_error {
public:
    Aborted() : std::runtime_error("the test was interrupted") {}
};

enum class Stage { patterns, supply_range, electrical, keys };

/// For a screen that follows a test. Each must return at once.
struct Watcher {
    std::function<void(Stage)> stage = [](Stage) {};
    std::function<void(const std::string&)> step = [](const std::string&) {};
    /// Called on whichever thread develops the shot.
    std::function<void(const cv::Mat&)> image = [](const cv::Mat&) {};
    /// The keys heard so far, and how many the module has.
    std::function<void(const std::string&, int)> keys = [](const std::string&, int) {};
};

/// A fixture, a camera and the person at them. One thread at a time tests on it.
struct Bench {
    std::shared_ptr<Clock> clock;
    std::shared_ptr<Fixture> fixture;
    std::shared_ptr<Camera> camera;
    Exposures exposures;  ///< For teaching. A golden sample that was taught on a bench brings its own.

    /// Shows the operator a request, such as to press the module's keys, and returns at once.
    std::function<void(const std::string&)> prompt;
    /// Set where something other than the operator presses the keys.
    std::function<void()> press_keys;
    Watcher watcher;
    /// Setting it, from any thread or a signal handler, ends the running test in Aborted. Whoever sets it clears it.
    std::shared_ptr<std::atomic<bool>> abort = std::make_shared<std::atomic<bool>>(false);

    Instant glass_at_rest;  ///< When the last test's picture has faded.

    /// Null on real hardware. Units are seated through it; the cycle itself only marks its results by it.
    std::shared_ptr<VirtualBench> simulation;
    [[nodiscard]] bool simulated() const { return simulation != nullptr; }
};

/// While it lives, Ctrl-C, SIGTERM and SIGHUP set the bench's `abort` instead of ending the program.
class AbortOnSignal {
public:
    explicit AbortOnSignal(const Bench& bench);
    ~AbortOnSignal();
    AbortOnSignal(const AbortOnSignal&) = delete;
    AbortOnSignal& operator=(const AbortOnSignal&) = delete;

private:
    struct Before;
    std::unique_ptr<Before> before_;
};

}  // namespace lcdqc
