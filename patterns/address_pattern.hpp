#pragma once

#include "patterns/bitmap.hpp"
#include "patterns/glass.hpp"

namespace lcdqc {

/// A character controller holds this many glyphs of our own at once.
inline constexpr int max_glyphs = 8;

/// A picture like noise, in which any two addresses that differ in one bit hold different dots.
/// Stripes and checkers repeat, so memory that answers to two addresses shows them perfectly.
Bitmap address_pattern(const Glass& glass);

}  // namespace lcdqc
