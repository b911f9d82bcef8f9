#pragma once

#include <optional>

#include "fixtures/drivers/electrical.hpp"
#include "inspection/standard/judgement.hpp"
#include "station/cycle/electrical_readings.hpp"

namespace lcdqc {

/// Adds a finding for each reading that is out of bounds, and lists those that there is nothing to judge against.
void judge_readings(const ElectricalReadings& readings, const Electrical& electrical, std::optional<double> golden_ma,
                    const Standard& standard, Judgement& judgement);

/// Lists an electrical check under its item, or under 0 where the standard does not number it.
NotJudged not_judged(const Standard& standard, Kind kind, const std::string& why);

}  // namespace lcdqc
