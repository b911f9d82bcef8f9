#pragma once

#include <string>
#include <string_view>

#include "inspection/vision/golden.hpp"

namespace lcdqc {

/// The text of a golden file.
std::string golden_to_text(const Golden& golden);

/// Throws std::invalid_argument for anything but a whole golden file of a known format.
Golden golden_from_text(std::string_view text);

}  // namespace lcdqc
