#include "station/cycle/bench_values.hpp"

namespace lcdqc {
namespace {

constexpr auto supply_current_name = "supply.current_ma";

template <typename Visit>
void each_setting(Exposures& exposures, Visit visit) {
    for (const auto& [name, setting] : camera_setting_names) {
        visit(std::string("camera.backlight.") + name, exposures.backlight.*setting);
        visit(std::string("camera.lamp.") + name, exposures.lamp.*setting);
    }
}

std::optional<double> value_in(const BenchValues& values, const std::string& name) {
    const auto found = values.find(name);
    return found != values.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace

void keep_exposures(BenchValues& values, const Exposures& exposures) {
    auto settings = exposures;
    each_setting(settings, [&](const std::string& name, const std::optional<double>& setting) {
        if (setting) {
            values[name] = *setting;
        }
    });
}

Exposures exposures_in(const BenchValues& values, Exposures fallback) {
    each_setting(fallback, [&](const std::string& name, std::optional<double>& setting) {
        setting = values.contains(name) ? value_in(values, name) : setting;
    });
    return fallback;
}

void keep_supply_current(BenchValues& values, double milliamperes) {
    values[supply_current_name] = milliamperes;
}

std::optional<double> supply_current_in(const BenchValues& values) {
    return value_in(values, supply_current_name);
}

}  // namespace lcdqc
