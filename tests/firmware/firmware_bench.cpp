#include "tests/firmware/firmware_bench.hpp"

namespace lcdqc::testing {

using namespace std::chrono_literals;

LinkOptions patient_link() {
    return {.boot_time = 5s, .patience = 60s, .attempts = 1};
}

class FirmwareBench::CpuClock final : public Clock {
public:
    explicit CpuClock(FirmwareBench& owner) : owner_(owner) {}
    [[nodiscard]] Instant now() const override {
        return owner_.paused([&] { return owner_.mega->now(); });
    }
    void sleep_until(Instant wake) override { owner_.run_until(wake); }

private:
    FirmwareBench& owner_;
};

/// The link's heartbeat may run the board at any moment, and the nest is not for two threads.
class FirmwareBench::PausingCamera final : public Camera {
public:
    PausingCamera(FirmwareBench& owner, std::shared_ptr<Camera> camera) : owner_(owner), camera_(std::move(camera)) {}
    [[nodiscard]] std::string name() const override { return camera_->name(); }
    CameraSettings apply(const CameraSettings& settings) override { return camera_->apply(settings); }
    Shot grab(Instant not_before) override {
        return owner_.paused([&] { return camera_->grab(not_before); });
    }

private:
    FirmwareBench& owner_;
    std::shared_ptr<Camera> camera_;
};

FirmwareBench::FirmwareBench(const Module& module, const sim::Rig& rig, const LinkOptions& options) {
    const auto clock = std::make_shared<CpuClock>(*this);
    const auto simulation = std::make_shared<VirtualBench>(module.glass, *module.electrical, rig, clock);
    nest = simulation->nest();
    mega.emplace(nest);
    link = std::make_shared<SerialFixture>(port, options);
    bench = {.clock = clock,
             .fixture = link,
             .camera = std::make_shared<PausingCamera>(*this, simulation->camera()),
             .press_keys = [this] { paused([&] { nest->press_keys(); }); },
             .simulation = simulation};
    plug_in();
    server_ = std::jthread([this](const std::stop_token& stop) { serve(stop); });
}

void FirmwareBench::unplug() {
    std::filesystem::remove(port);
    paused([&] { terminal_.reset(); });
}

void FirmwareBench::plug_in() {
    paused([&] { terminal_ = std::make_shared<Terminal>(port); });
}

void FirmwareBench::run_until(Instant time) {
    const std::scoped_lock lock(mutex_);
    const auto sent = cable(mega->run_until(time));
    if (terminal_) {
        terminal_->write(sent);
    }
}

void FirmwareBench::serve(const std::stop_token& stop) {
    bool was_open = false;
    while (!stop.stop_requested()) {
        const auto terminal = paused([&] { return terminal_; });
        if (!terminal) {
            was_open = false;
            std::this_thread::sleep_for(2ms);
            continue;
        }
        const auto bytes = terminal->read();
        const bool just_opened = !std::exchange(was_open, terminal->opened()) && was_open;
        if (just_opened || !bytes.empty()) {
            const std::scoped_lock lock(mutex_);
            if (just_opened) {
                mega->reset();
            }
            mega->receive(cable(bytes));
            run_until({});
        }
    }
}

}  // namespace lcdqc::testing
