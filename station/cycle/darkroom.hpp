#pragma once

#include <vector>

#include "fixtures/camera.hpp"
#include "inspection/vision/image/meanwhile.hpp"

namespace lcdqc {

/// Develops shots on other threads while the next pattern settles.
template <typename Print>
class Darkroom {
public:
    /// `finish` takes the developed image.
    template <typename Finish>
    void add(Shot shot, Finish finish) {
        // A camera that outruns the processor waits, rather than fill the memory.
        if (jobs_.size() >= at_once) {
            jobs_[jobs_.size() - at_once].wait();
        }
        jobs_.emplace_back(
            [shot = std::move(shot), finish]() mutable { return finish(std::exchange(shot, {}).develop()); });
    }

    /// In the order of the shots.
    std::vector<Print> collect() {
        std::vector<Print> prints;
        for (auto& job : std::exchange(jobs_, {})) {
            prints.push_back(job.get());
        }
        return prints;
    }

private:
    static constexpr std::size_t at_once = 2;

    std::vector<Meanwhile<Print>> jobs_;
};

}  // namespace lcdqc
