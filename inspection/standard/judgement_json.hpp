#pragma once

#include <nlohmann/json_fwd.hpp>

#include "inspection/standard/judgement.hpp"

namespace lcdqc {

/// The form that `judge --json` prints and the store keeps. Keys may be added, but never changed.
void to_json(nlohmann::json& json, const Finding& finding);
void from_json(const nlohmann::json& json, Finding& finding);
void to_json(nlohmann::json& json, const Judgement& judgement);
void from_json(const nlohmann::json& json, Judgement& judgement);

}  // namespace lcdqc
