#include "station/cycle/judge_readings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "station/cycle/data_lines.hpp"

namespace lcdqc {
namespace {

/// Two counts of the converter, and a percent for the resistors.
constexpr double voltage_uncertainty_share = 0.012;
constexpr double current_uncertainty_share = 0.03;
/// The fine range's offset: a unit that draws next to nothing is not judged on less than this.
constexpr double least_current_window_ma = 0.1;
/// The adapter's current source is good to a few percent, so more than this is the module's doing.
constexpr double backlight_current_share = 0.2;
/// Several times the flicker of a frame's mean.
constexpr double least_brightness_step = 1.03;

class Checker {
public:
    Checker(const Standard& standard, Judgement& judgement) : standard_(standard), judgement_(judgement) {}

    /// Returns whether it is inside.
    bool within(Kind kind, const char* quantity, double value, double least, double most, const std::string& unit) {
        const bool high = value >= least && (least <= 0 || value > (least + most) / 2);
        const Measure measure{quantity, value, high ? most : least, high ? Bound::at_most : Bound::at_least, unit};
        judgement_.electrical.emplace_back(kind, measure);
        if (value >= least && value <= most) {
            return true;
        }
        std::string name(name_of(kind));
        std::ranges::replace(name, '-', ' ');
        auto& finding = add(kind, measure, fmt::format("the {} is too {}", name, high ? "high" : "low"));
        finding.marginal = std::abs(value - measure.limit) <=
                           measure.limit * (unit == "V" ? voltage_uncertainty_share : current_uncertainty_share);
        return false;
    }

    void none_allowed(Kind kind, int count, const std::string& detail) {
        if (count > 0) {
            add(kind, {.quantity = "count", .value = static_cast<double>(count)}, detail);
        }
    }

private:
    Finding& add(Kind kind, const Measure& measure, const std::string& detail) {
        return judgement_.findings.emplace_back(charge(standard_, kind, measure, detail));
    }

    const Standard& standard_;
    Judgement& judgement_;
};

void check_keys(Checker& check, const std::string& heard, int keys) {
    std::vector<std::string> dead;
    for (int key = 0; key < keys; ++key) {
        if (heard.find(static_cast<char>('A' + key)) == std::string::npos) {
            dead.push_back(fmt::format("SW{}", key + 1));
        }
    }
    check.none_allowed(Kind::keys, static_cast<int>(dead.size()),
                       fmt::format("no answer from {}", fmt::join(dead, ", ")));
}

void check_brightness(Checker& check, const std::vector<double>& light) {
    std::vector<std::size_t> flat;
    for (std::size_t step = 1; step < light.size(); ++step) {
        if (!(light[step] > light[step - 1] * least_brightness_step)) {
            flat.push_back(step + 1);
        }
    }
    check.none_allowed(
        Kind::brightness_steps, static_cast<int>(flat.size()),
        fmt::format("the backlight is no brighter at step {} than at the step before", fmt::join(flat, ", ")));
}

}  // namespace

NotJudged not_judged(const Standard& standard, Kind kind, const std::string& why) {
    const Item* item = standard.item_for(kind);
    return {.item = item != nullptr ? item->number : 0, .reason = fmt::format("{}: {}", name_of(kind), why)};
}

void judge_readings(const ElectricalReadings& readings, const Electrical& electrical, std::optional<double> golden_ma,
                    const Standard& standard, Judgement& judgement) {
    Checker check(standard, judgement);
    const auto skip = [&](Kind kind, const char* why) {
        judgement.not_judged.push_back(not_judged(standard, kind, why));
    };

    if (electrical.supply.max_ma) {
        check.within(Kind::supply_current, "current", readings.supply_ma, 0, *electrical.supply.max_ma, "mA");
    } else if (golden_ma) {
        const double window = std::max(*golden_ma * electrical.supply.golden_share, least_current_window_ma);
        check.within(Kind::supply_current, "current", readings.supply_ma, *golden_ma - window, *golden_ma + window,
                     "mA");
    } else {
        skip(Kind::supply_current, "the golden sample was not taught on a bench");
    }

    if (const auto& spec = electrical.backlight; spec && readings.backlight_ma && readings.backlight_v) {
        // The datasheet's voltage holds only at the rated current.
        if (check.within(Kind::backlight_current, "current", *readings.backlight_ma,
                         spec->current_ma * (1 - backlight_current_share),
                         spec->current_ma * (1 + backlight_current_share), "mA")) {
            check.within(Kind::backlight_voltage, "voltage", *readings.backlight_v, spec->min_v, spec->max_v, "V");
        }
    } else if (readings.backlight_v) {
        skip(Kind::backlight_voltage, "the module's file gives no [backlight]");
    }

    if (electrical.drive && readings.drive_v) {
        check.within(Kind::drive_voltage, "voltage", *readings.drive_v, electrical.drive->min_v,
                     electrical.drive->max_v, "V");
    }
    if (readings.echo) {
        check.none_allowed(Kind::read_back, wrong_bytes(*readings.echo), blame_data_line(*readings.echo));
    }
    check.none_allowed(Kind::read_back, readings.identified == false ? 1 : 0,
                       "the module does not give its model number");
    if (readings.keys) {
        check_keys(check, *readings.keys, electrical.keys);
    } else if (electrical.keys > 0) {
        skip(Kind::keys, "the module does not answer");
    }
    check_brightness(check, readings.brightness);
}

}  // namespace lcdqc
