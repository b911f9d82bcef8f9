#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fixtures/batch.hpp"

namespace lcdqc {

/// What was written to display memory, and each of the ways in which it came back.
struct Echo {
    Bytes written;
    std::vector<Bytes> answers;  ///< One may hold several chips' bytes, end to end.
};

/// What the fixture measured of one unit. Whatever the module does not allow is empty.
struct ElectricalReadings {
    double supply_v = 0;
    double supply_ma = 0;  ///< With every dot on.
    std::optional<double> backlight_v;
    std::optional<double> backlight_ma;
    std::optional<double> drive_v;
    std::optional<Echo> echo;
    std::optional<bool> identified;
    std::optional<std::string> keys;  ///< The letters of those that answered.
    std::vector<double> brightness;   ///< The frame's mean light at each step.
};

}  // namespace lcdqc
