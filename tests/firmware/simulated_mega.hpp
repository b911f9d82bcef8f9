#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "fixtures/virtual/nest.hpp"

struct avr_t;

namespace lcdqc::testing {

struct PinChange {
    std::uint64_t cycle = 0;
    sim::Pins pins;
};

/// The built firmware image on simavr's ATmega2560, wired to a nest as the reference board is.
/// Its time is its count of CPU cycles, and passes only while it is run.
class SimulatedMega {
public:
    explicit SimulatedMega(std::shared_ptr<sim::Nest> nest);
    ~SimulatedMega();
    SimulatedMega(const SimulatedMega&) = delete;
    SimulatedMega& operator=(const SimulatedMega&) = delete;

    void reset();
    /// Turns the next instruction into a jump to itself.
    void hang();
    void receive(const Bytes& from_host) { to_board_.insert(to_board_.end(), from_host.begin(), from_host.end()); }
    /// Runs to `time` at least, and on until the firmware has nothing left to do. Returns what it sent the host.
    Bytes run_until(Instant time);
    [[nodiscard]] Instant now() const;

    std::vector<PinChange> trace;
    /// Called after each change of the module's pins.
    std::function<void()> on_pins;

private:
    void step();
    void follow_ports();
    void feed_uarts();
    void convert(int channel);

    std::shared_ptr<sim::Nest> nest_;
    avr_t* avr_;
    std::deque<std::uint8_t> to_board_;
    Bytes to_host_;
    bool host_uart_full_ = false;
    std::uint64_t cycles_before_reset_ = 0;
    std::uint64_t busy_until_ = 0;
    std::uint64_t ports_ = 0;
    std::uint32_t outputs_ = 0;
    std::uint64_t outputs_due_ = 0;
    sim::Pins pins_;
};

}  // namespace lcdqc::testing
