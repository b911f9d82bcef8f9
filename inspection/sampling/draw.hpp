#pragma once

#include <cstdint>
#include <vector>

namespace lcdqc::sampling {

/// `count` different units of a lot, numbered from 1. The order is random too, so the first few are a fair sample.
std::vector<int> draw_sample(int lot_size, int count, std::uint64_t seed);

/// Each counts from 1; trays from the top of the first stack.
struct PackedAt {
    int carton = 0;
    int tray = 0;
    int place = 0;

    bool operator==(const PackedAt&) const = default;
};

PackedAt packed_at(int unit, int units_per_tray, int trays_per_carton);

}  // namespace lcdqc::sampling
