#include "inspection/sampling/draw.hpp"

#include <map>
#include <random>

namespace lcdqc::sampling {

std::vector<int> draw_sample(int lot_size, int count, std::uint64_t seed) {
    // A Fisher-Yates shuffle that keeps only the places it has disturbed, since a lot may be huge.
    std::mt19937_64 random(seed);
    std::map<int, int> moved;
    const auto unit_at = [&](int place) { return moved.contains(place) ? moved[place] : place; };
    std::vector<int> units;
    for (int place = 1; place <= std::min(count, lot_size); ++place) {
        const int pick = std::uniform_int_distribution(place, lot_size)(random);
        units.push_back(unit_at(pick));
        moved[pick] = unit_at(place);
    }
    return units;
}

PackedAt packed_at(int unit, int units_per_tray, int trays_per_carton) {
    const int tray = (unit - 1) / units_per_tray;
    return {.carton = tray / trays_per_carton + 1,
            .tray = tray % trays_per_carton + 1,
            .place = (unit - 1) % units_per_tray + 1};
}

}  // namespace lcdqc::sampling
