#include "station/cycle/measure.hpp"

#include <fmt/format.h>

#include <set>

#include "fixtures/analogue.hpp"
#include "fixtures/drivers/gmru20x4.hpp"
#include "inspection/vision/image/linear_light.hpp"
#include "station/cycle/darkroom.hpp"
#include "station/cycle/data_lines.hpp"

namespace lcdqc {
namespace {

using namespace std::chrono_literals;
using wire::Input;

constexpr auto current_settle = 50ms;
/// Above this share of its scale the fine range may be clipping.
constexpr double fine_range_share = 0.9;
constexpr auto key_poll = 50ms;
constexpr auto key_patience = 30s;
/// Once the operator has begun, a key that stays silent this long is dead.
constexpr auto next_key_patience = 10s;

std::vector<double> measure_brightness(UnitUnderTest& unit) {
    Darkroom<double> darkroom;
    for (int step = 1; step <= unit.electrical().brightness_steps; ++step) {
        unit.set_brightness(step);
        darkroom.add(unit.photograph(), mean_light);
    }
    return darkroom.collect();
}

std::optional<Echo> read_back(UnitUnderTest& unit) {
    Echo echo{.written = walking_bits()};
    echo.answers = unit.driver().echo(echo.written);
    if (echo.answers.empty()) {
        return {};
    }
    if (wrong_bytes(echo) > 0) {
        // A bad line has also garbled the start-up commands. Straight from reset, only the line itself shows.
        unit.wake();
        if (Echo fresh{echo.written, unit.driver().echo(echo.written)}; wrong_bytes(fresh) > 0) {
            return fresh;
        }
    }
    return echo;
}

}  // namespace

double mean_light(const cv::Mat& image) {
    constexpr int block_px = 8;
    const auto mean = cv::mean(shrink_to_linear(image, block_px));
    return (mean[0] + mean[1] + mean[2]) / image.channels();
}

Step step_for(const Glass& glass, Purpose purpose) {
    const auto sequence = make_sequence(glass);
    const auto found = std::ranges::find(sequence, purpose, &Step::purpose);
    return sequence.at(found - sequence.begin());
}

double measure_drive(UnitUnderTest& unit) {
    auto& fixture = *unit.bench().fixture;
    const double pin_v = fixture.measure(Input::drive_voltage);
    if (unit.electrical().has_contrast_pin()) {
        return fixture.measure(Input::supply_voltage) - pin_v;
    }
    return unit.electrical().regulator.measured_to_xv0 ? pin_v - fixture.measure(Input::negative_drive_voltage) : pin_v;
}

ElectricalReadings measure_supply(UnitUnderTest& unit) {
    auto& fixture = *unit.bench().fixture;
    unit.show(step_for(unit.glass(), Purpose::all_on));
    unit.wait(current_settle);
    ElectricalReadings readings{.supply_v = fixture.measure(Input::supply_voltage),
                                .supply_ma = fixture.measure(Input::supply_current_fine)};
    if (readings.supply_ma > fine_range_share * scale_of(Input::supply_current_fine).span) {
        readings.supply_ma = fixture.measure(Input::supply_current);
    }
    if (unit.glass().backlight == Backlight::own_pins) {
        readings.backlight_v = fixture.measure(Input::backlight_voltage);
        readings.backlight_ma = fixture.measure(Input::backlight_current);
    }
    if (unit.electrical().drive) {
        readings.drive_v = measure_drive(unit);
    }
    return readings;
}

ElectricalReadings measure_electrical(UnitUnderTest& unit) {
    auto readings = measure_supply(unit);
    if (auto* uart = dynamic_cast<Gmru20x4*>(&unit.driver())) {
        readings.identified = !uart->model().empty();
        readings.brightness = measure_brightness(unit);
    }
    readings.echo = read_back(unit);
    return readings;
}

std::string try_keys(UnitUnderTest& unit) {
    auto& bench = unit.bench();
    auto& driver = dynamic_cast<Gmru20x4&>(unit.driver());
    const int keys = unit.electrical().keys;
    driver.keys();
    bench.watcher.stage(Stage::keys);
    bench.watcher.keys("", keys);
    if (bench.prompt) {
        bench.prompt(fmt::format("Press each of the module's {} keys", keys));
    }
    if (bench.press_keys) {
        bench.press_keys();
    }
    std::set<char> heard;
    for (auto deadline = bench.clock->now() + key_patience;
         std::ssize(heard) < keys && bench.clock->now() < deadline;) {
        unit.wait(key_poll);
        for (const int code : driver.keys()) {
            if (code >= 'A' && code < 'A' + keys && heard.insert(static_cast<char>(code)).second) {
                deadline = bench.clock->now() + next_key_patience;
                bench.watcher.keys({heard.begin(), heard.end()}, keys);
            }
        }
    }
    if (heard.empty()) {
        throw StationFault("no key was pressed; test again and press each key when asked");
    }
    return {heard.begin(), heard.end()};
}

}  // namespace lcdqc
