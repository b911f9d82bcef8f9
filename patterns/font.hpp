#pragma once

#include <string>
#include <vector>

#include "patterns/bitmap.hpp"
#include "patterns/glass.hpp"

namespace lcdqc {

/// Rows of ASCII text as the HD44780's common A00 ROM shows them, from the top left; that ROM has a yen sign for the
/// backslash and an arrow for the tilde. A graphic module gets 6 x 8 dots for each character.
/// Throws std::invalid_argument if the text does not fit or is not printable ASCII.
Bitmap draw_text(const std::vector<std::string>& rows, const Glass& glass);

}  // namespace lcdqc
