#pragma once

#include <nlohmann/json_fwd.hpp>

#include "inspection/lots/lot.hpp"

namespace lcdqc::workflows {

/// {"lot", "draw"}: which units to take, with carton, tray and place where the module's file says how it is packed.
nlohmann::json draw_json(const lots::Lot& lot);

}  // namespace lcdqc::workflows
