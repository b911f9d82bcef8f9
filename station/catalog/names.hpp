#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lcdqc {

/// Without outer spaces and line ends.
std::string trimmed(std::string_view text);

/// Equal but for letter case and outer spaces.
bool same_name(std::string_view one, std::string_view other);

/// Within two slips of the keyboard.
bool is_misspelling(std::string_view typed, std::string_view meant);

/// The name that `typed` most likely meant. `names` is not empty.
std::string nearest_name(std::string_view typed, const std::vector<std::string>& names);

}  // namespace lcdqc
