#pragma once

#include <map>
#include <optional>
#include <string>

#include "station/cycle/bench.hpp"

// What a bench keeps in `Golden::bench_values`. The names are part of the golden file's format.
namespace lcdqc {

using BenchValues = std::map<std::string, double>;

void keep_exposures(BenchValues& values, const Exposures& exposures);
/// The settings that the golden sample was taught with, over `fallback` for any that it lacks.
Exposures exposures_in(const BenchValues& values, Exposures fallback);

void keep_supply_current(BenchValues& values, double milliamperes);
std::optional<double> supply_current_in(const BenchValues& values);

}  // namespace lcdqc
