#pragma once

#include <vector>

#include "inspection/standard/readings.hpp"
#include "inspection/vision/marks/line_blur.hpp"
#include "inspection/vision/marks/round_size.hpp"
#include "inspection/vision/marks/transmission.hpp"

namespace lcdqc {

/// Finds and sizes every spot, bubble and line, dark or bright, whether or not it counts.
std::vector<Mark> find_marks(const Transmission& transmission, const PlainView& view, const Rig& rig,
                             LineBlur line_blur, double min_aspect);

/// The same in millimetres. `map` is for the blob's own pixels.
Mark mark_of(const RoundSize& size, const GridMap& map);

/// Whether `one` is `other`, or a piece of it, seen in another frame.
bool is_same_mark(const Mark& one, const Mark& other);

}  // namespace lcdqc
