#include "patterns/glass.hpp"

#include <algorithm>
#include <cmath>

namespace lcdqc {

double Axis::start_mm(int dot) const {
    const int cell = dot / dots_per_cell;
    return cell * cell_pitch_mm + (dot % dots_per_cell) * dot_pitch_mm;
}

int Axis::nearest_dot(double mm) const {
    const auto nearest = [](double steps, int count) {
        return static_cast<int>(std::clamp(std::round(steps), 0.0, count - 1.0));
    };
    const int cell = cells > 1 ? nearest((mm - cell_size_mm() / 2) / cell_pitch_mm, cells) : 0;
    return cell * dots_per_cell + nearest((mm - cell * cell_pitch_mm - dot_size_mm / 2) / dot_pitch_mm, dots_per_cell);
}

}  // namespace lcdqc
