#include <fmt/format.h>

#include "station/bench/open_bench.hpp"
#include "station/cycle/cycle.hpp"
#include "tests/bench/benchmark.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/taught.hpp"

using namespace lcdqc;
using namespace lcdqc::bench;
using namespace lcdqc::testing;

namespace {

constexpr double most_floors = 1.15;

/// Keeps the virtual camera's pace, but renders only what its reel does not hold yet.
class ReelCamera final : public Camera {
public:
    ReelCamera(std::shared_ptr<Camera> camera, std::vector<cv::Mat>& reel) : camera_(std::move(camera)), reel_(reel) {}
    [[nodiscard]] std::string name() const override { return camera_->name(); }
    CameraSettings apply(const CameraSettings& settings) override { return camera_->apply(settings); }

    Shot grab(Instant not_before) override {
        auto shot = camera_->grab(not_before);
        if (next_ == reel_.size()) {
            reel_.push_back(shot.develop());
        }
        shot.develop = [image = reel_[next_++]] { return image.clone(); };
        return shot;
    }

private:
    std::shared_ptr<Camera> camera_;
    std::vector<cv::Mat>& reel_;
    std::size_t next_ = 0;
};

double cycle_seconds(const Recipe& recipe, const std::shared_ptr<Clock>& clock, std::vector<cv::Mat>& reel) {
    const auto simulation =
        std::make_shared<VirtualBench>(recipe.module.glass, *recipe.module.electrical, sim::Rig{}, clock);
    simulation->seat(sim::good_unit(2));
    Bench bench{.clock = clock,
                .fixture = simulation->fixture(),
                .camera = std::make_shared<ReelCamera>(simulation->camera(), reel),
                .press_keys = [&] { simulation->press_keys(); },
                .simulation = simulation};
    const auto start = clock->now();
    if (inspect_unit(bench, recipe).inspection.judgement.verdict != Verdict::pass) {
        throw std::runtime_error("a good unit did not pass");
    }
    return to_ms(clock->now() - start) / 1000;
}

/// On the virtual clock computing takes no time, so what is left is the floor: settling, bus time and exposure.
const Benchmark cycle("cycle", [] {
    for (const auto& model : four_models) {
        const auto recipe = taught_recipe(module_named(model), {});
        std::vector<cv::Mat> reel;
        const double floor = cycle_seconds(recipe, std::make_shared<VirtualClock>(), reel);
        const auto in_real_time = [&] { return cycle_seconds(recipe, std::make_shared<WallClock>(), reel); };
        const double real = std::min(in_real_time(), in_real_time());
        hold_to(fmt::format("{}, {:.1f} megapixels: {:.2f} s over a floor of {:.2f} s", model,
                            recipe.golden.rig.frame.area() / 1e6, real, floor),
                real / floor, most_floors);
    }
});

}  // namespace
