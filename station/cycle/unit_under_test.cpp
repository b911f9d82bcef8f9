#include "station/cycle/unit_under_test.hpp"

#include <fmt/format.h>

#include <cmath>

#include "fixtures/drivers/gmru20x4.hpp"

namespace lcdqc {
namespace {

using namespace std::chrono_literals;

constexpr double light_settle_ms = 50;
/// Six time constants of the filter behind each analogue output.
constexpr auto output_settle = 30ms;
/// Until it has been measured, the supply is taken to run this much high.
constexpr double worst_supply_gain = 1.06;
constexpr double least_supply_gain = 0.9;
/// Kept from the absolute maximum, for the reading's own error and the ripple.
constexpr double supply_margin_v = 0.05;
constexpr double supply_tolerance_v = 0.04;
constexpr auto discharge_time = 200ms;
constexpr auto abort_poll = 100ms;

}  // namespace

const Electrical& electrical_of(const Module& module) {
    if (!module.electrical) {
        throw std::invalid_argument(
            fmt::format("{} has no [controller] in its file, so no bench can drive it", module.model));
    }
    return *module.electrical;
}

UnitUnderTest::UnitUnderTest(Bench& bench, const Module& module, const Exposures& exposures)
    : bench_(bench),
      glass_(module.glass),
      electrical_(electrical_of(module)),
      exposures_(exposures),
      driver_(make_driver(*bench.fixture, glass_, electrical_)),
      drive_v_(electrical_.drive ? electrical_.drive->typical_v : 0),
      settled_at_(bench.glass_at_rest) {
    check_abort();
    bench.camera->ask_through(bench.prompt);
    if (const int fitted = bench.fixture->connect().adapter; fitted != electrical_.adapter) {
        throw StationFault(fmt::format("{} takes adapter {}, but {} is fitted", module.model, electrical_.adapter,
                                       fitted == 0 ? "none" : fmt::format("adapter {}", fitted)));
    }
}

UnitUnderTest::~UnitUnderTest() {
    try {
        power_down();
        bench_.fixture->run(Batch().backlight(false).lamp(false));
    } catch (const std::exception&) {
        // A fixture that cannot be reached switches everything off by itself.
    }
}

void UnitUnderTest::check_abort() const {
    if (*bench_.abort) {
        throw Aborted();
    }
}

void UnitUnderTest::unsettle(double ms) {
    settled_at_ = std::max(settled_at_, bench_.clock->now() + from_ms(ms));
}

void UnitUnderTest::wait(Duration time) {
    const auto end = bench_.clock->now() + time;
    for (check_abort(); bench_.clock->now() < end; check_abort()) {
        bench_.clock->sleep_until(std::min(end, bench_.clock->now() + abort_poll));
    }
}

void UnitUnderTest::wait_until_settled() {
    wait(settled_at_ - bench_.clock->now());
}

double UnitUnderTest::set_supply(double volts) {
    auto& fixture = *bench_.fixture;
    const double wanted_v = std::min(volts, electrical_.supply.absolute_max_v - supply_margin_v);
    constexpr int rounds = 3;
    for (int round = 0; round < rounds; ++round) {
        const double asked_v = wanted_v / supply_gain_;
        fixture.run(Batch().set_output(wire::Output::supply, asked_v).delay(output_settle));
        supply_v_ = fixture.measure(wire::Input::supply_voltage);
        if (std::abs(supply_v_ - wanted_v) <= (round == 0 ? supply_tolerance_v / 2 : supply_tolerance_v)) {
            if (electrical_.has_contrast_pin()) {
                set_drive(drive_v_);
            }
            return supply_v_;
        }
        supply_gain_ = supply_v_ / asked_v;
        if (supply_gain_ < least_supply_gain || supply_gain_ > worst_supply_gain) {
            break;
        }
    }
    throw StationFault(
        fmt::format("the module's supply reads {:.2f} V where {:.2f} V was set; check the fixture's 12 V input",
                    supply_v_, wanted_v));
}

void UnitUnderTest::set_drive(double volts) {
    driver_->set_drive(drive_v_ = volts, supply_v_);
    unsettle(electrical_.settle_ms);
}

void UnitUnderTest::set_exposure(bool lamp, double ms) {
    (lamp ? exposures_.lamp : exposures_.backlight).exposure_ms = ms;
}

void UnitUnderTest::set_brightness(int step) {
    dynamic_cast<Gmru20x4&>(*driver_).set_brightness(step);
    unsettle(light_settle_ms);
}

void UnitUnderTest::wake() {
    if (powered_) {
        power_down();
        wait(discharge_time);
    }
    const auto& supply = electrical_.supply;
    supply_gain_ = worst_supply_gain;
    powered_ = true;
    // The output settles behind the switch, since a controller's own reset needs the supply to rise quickly.
    bench_.fixture->run(Batch()
                            .current_limit(supply.trip_ma)
                            .set_output(wire::Output::supply, supply.range.typical_v / supply_gain_)
                            .delay(output_settle)
                            .power(true));
    set_supply(supply.range.typical_v);
    driver_->wake();
}

void UnitUnderTest::power_down() {
    if (std::exchange(started_, false)) {
        try {
            driver_->stop();
        } catch (const std::exception&) {
            // The power goes whether or not the controller heard of it.
        }
    }
    dots_.reset();
    backlight_.reset();
    if (std::exchange(powered_, false)) {
        unsettle(electrical_.settle_ms);
        bench_.glass_at_rest = settled_at_;
    }
    bench_.fixture->run(Batch().power(false));
}

Instant UnitUnderTest::show(const Step& step) {
    check_abort();
    bench_.watcher.step(step.name());
    if (step.power && !started_) {
        wake();
        driver_->start();
        started_ = true;
    } else if (!step.power && powered_) {
        power_down();
    }
    if (step.power && dots_ != step.dots) {
        driver_->show(*(dots_ = step.dots));
        unsettle(electrical_.settle_ms);
    }
    const auto written_at = bench_.clock->now();
    if (backlight_ != step.backlight && (step.power || glass_.backlight != Backlight::with_power)) {
        driver_->set_backlight(*(backlight_ = step.backlight));
        unsettle(light_settle_ms);
    }
    if (lamp_ != step.lamp) {
        bench_.fixture->run(Batch().lamp(*(lamp_ = step.lamp)));
        unsettle(light_settle_ms);
    }
    // Every time: a camera that was replugged has forgotten, and another program may have meddled.
    auto& settings = step.lamp ? exposures_.lamp : exposures_.backlight;
    settings = bench_.camera->apply(settings);
    return written_at;
}

Shot UnitUnderTest::photograph() {
    wait_until_settled();
    auto shot = grab(settled_at_);
    if (shot.exposed_from < settled_at_) {
        throw StationFault(fmt::format("{} gave a frame from before the pattern had settled", bench_.camera->name()));
    }
    // A fixture that restarted or cut its power meanwhile must not pass for a module that shows nothing.
    bench_.fixture->run(Batch().delay(1us));
    shot.develop = [develop = std::move(shot.develop), watch = bench_.watcher.image] {
        auto image = develop();
        watch(image);
        return image;
    };
    return shot;
}

Shot UnitUnderTest::grab(Instant not_before) {
    check_abort();
    try {
        return bench_.camera->grab(not_before);
    } catch (const StationFault&) {
        check_abort();
        throw;
    }
}

}  // namespace lcdqc
