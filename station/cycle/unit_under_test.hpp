#pragma once

#include <memory>
#include <optional>

#include "fixtures/drivers/driver.hpp"
#include "patterns/sequence.hpp"
#include "station/catalog/module.hpp"
#include "station/cycle/bench.hpp"

namespace lcdqc {

/// Throws std::invalid_argument if the module's file names no controller.
const Electrical& electrical_of(const Module& module);

/// The seated unit, for as long as the bench may power it. Power and lights go off on every way out.
class UnitUnderTest {
public:
    /// Throws StationFault unless the fixture answers and carries this module's adapter.
    UnitUnderTest(Bench& bench, const Module& module, const Exposures& exposures);
    ~UnitUnderTest();
    UnitUnderTest(const UnitUnderTest&) = delete;
    UnitUnderTest& operator=(const UnitUnderTest&) = delete;

    /// Sets the power, the dots, the lights and the camera as the step asks, without waiting for the glass.
    /// Returns when the last dot was written.
    Instant show(const Step& step);
    /// A frame that was exposed after everything had settled.
    Shot photograph();
    /// The next frame from then on, settled or not.
    Shot grab(Instant not_before);

    /// Brings the supply to this by measuring it, and never past the absolute maximum. Returns what it measured.
    double set_supply(double volts);
    void set_drive(double volts);
    void set_brightness(int step);
    /// From the next `show` on.
    void set_exposure(bool lamp, double ms);
    /// Powers it up afresh and leaves the controller as its own reset does.
    void wake();
    void power_down();

    void wait(Duration time);
    void wait_until_settled();

    [[nodiscard]] Bench& bench() const { return bench_; }
    [[nodiscard]] Driver& driver() const { return *driver_; }
    [[nodiscard]] const Glass& glass() const { return glass_; }
    [[nodiscard]] const Electrical& electrical() const { return electrical_; }
    /// As the camera read them back.
    [[nodiscard]] const Exposures& exposures() const { return exposures_; }

private:
    void unsettle(double ms);
    void check_abort() const;

    Bench& bench_;
    Glass glass_;
    Electrical electrical_;
    Exposures exposures_;
    std::unique_ptr<Driver> driver_;

    bool powered_ = false;
    bool started_ = false;
    double supply_v_ = 0;
    double supply_gain_ = 0;  ///< Measured over asked for.
    double drive_v_ = 0;
    std::optional<Bitmap> dots_;
    std::optional<bool> backlight_;
    std::optional<bool> lamp_;
    Instant settled_at_;
};

}  // namespace lcdqc
