#include "station/workflows/sample_draw.hpp"

#include <nlohmann/json.hpp>

#include "inspection/sampling/draw.hpp"
#include "station/workflows/session.hpp"

namespace lcdqc::workflows {

nlohmann::json draw_json(const lots::Lot& lot) {
    const auto packing = module_of(lot).packing;
    const auto& drawn = lot.last<lots::Papers>()->draw;
    if (drawn.empty()) {
        throw std::invalid_argument("lot " + lot.name() + " is not a sampled lot");
    }
    nlohmann::json document{{"lot", lot.name()}};
    for (int number = 0; const int unit : drawn) {
        auto& entry = document["draw"].emplace_back(nlohmann::json{{"number", ++number}, {"unit", unit}});
        if (packing) {
            const auto [carton, tray, place] =
                sampling::packed_at(unit, packing->units_per_tray, packing->trays_per_carton);
            entry.update({{"carton", carton}, {"tray", tray}, {"place", place}});
        }
    }
    return document;
}

}  // namespace lcdqc::workflows
