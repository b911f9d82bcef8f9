#pragma once

#include <mutex>
#include <optional>
#include <thread>

#include "fixtures/link/serial_fixture.hpp"
#include "fixtures/virtual/virtual_bench.hpp"
#include "station/catalog/module.hpp"
#include "station/cycle/bench.hpp"
#include "tests/firmware/simulated_mega.hpp"
#include "tests/support/scratch.hpp"
#include "tests/support/terminal.hpp"

namespace lcdqc::testing {

/// Long enough that a loaded machine never passes for a silent board.
LinkOptions patient_link();

/// A bench whose fixture is the real link, through a pseudo-terminal, to the real firmware.
/// Its clock is the simulated CPU's, so nothing in a test depends on how fast the machine is.
class FirmwareBench {
public:
    explicit FirmwareBench(const Module& module, const sim::Rig& rig = {}, const LinkOptions& options = patient_link());

    /// The board has a supply of its own, and runs on without its cable.
    void unplug();
    void plug_in();
    /// Runs `act` while the simulation stands still.
    template <typename Act>
    auto paused(Act act) {
        const std::scoped_lock lock(mutex_);
        return act();
    }
    [[nodiscard]] bool all_off() {
        return paused([&] { return !nest->powered() && !nest->lit(); });
    }

    Scratch scratch;
    std::filesystem::path port = scratch / "usb-Arduino_Mega_2560-if00";
    Bench bench;
    std::shared_ptr<sim::Nest> nest;
    std::shared_ptr<SerialFixture> link;
    std::optional<SimulatedMega> mega;
    /// What the cable makes of the bytes that pass through it, either way.
    std::function<Bytes(const Bytes&)> cable = std::identity();

private:
    class CpuClock;
    class PausingCamera;

    void run_until(Instant time);
    void serve(const std::stop_token& stop);

    std::recursive_mutex mutex_;
    std::shared_ptr<Terminal> terminal_;
    std::jthread server_;
};

}  // namespace lcdqc::testing
