#pragma once

#include <nlohmann/json_fwd.hpp>

#include "inspection/gauge/shift_check.hpp"
#include "inspection/gauge/study.hpp"

/// The forms that the store keeps. A key that an older release did not write takes its default.
namespace lcdqc::gauge {

nlohmann::json stored_json(const ShiftCheck& check);
nlohmann::json stored_json(const Waiver& waiver);
nlohmann::json stored_json(const Study& study);

void read_stored(const nlohmann::json& json, ShiftCheck& check);
void read_stored(const nlohmann::json& json, Waiver& waiver);
void read_stored(const nlohmann::json& json, Study& study);

}  // namespace lcdqc::gauge
