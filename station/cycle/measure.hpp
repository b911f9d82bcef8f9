#pragma once

#include "station/cycle/electrical_readings.hpp"
#include "station/cycle/unit_under_test.hpp"

namespace lcdqc {

/// Over a whole frame, linear, from 0 to 1.
double mean_light(const cv::Mat& image);

/// The step of this glass's own sequence.
Step step_for(const Glass& glass, Purpose purpose);

/// Currents and voltages, with every dot and the backlight on.
ElectricalReadings measure_supply(UnitUnderTest& unit);

/// Every reading that the module allows but for its keys. It leaves display memory in disorder.
ElectricalReadings measure_electrical(UnitUnderTest& unit);

/// Asks for each key and waits. Throws StationFault if none is pressed, since that may be the operator's doing.
std::string try_keys(UnitUnderTest& unit);

/// V0 - VSS or V0 - XV0 where the module makes it, and VDD - Vo where the fixture does.
double measure_drive(UnitUnderTest& unit);

}  // namespace lcdqc
