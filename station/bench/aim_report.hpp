#pragma once

#include <nlohmann/json_fwd.hpp>

#include "inspection/aim/aim.hpp"

namespace lcdqc {

nlohmann::json aim_json(const Aim& aim);
std::string aim_text(const Aim& aim);

}  // namespace lcdqc
