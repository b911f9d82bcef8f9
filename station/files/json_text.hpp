#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string_view>

namespace lcdqc {

/// Throws std::invalid_argument, which begins with `what`, if the text nests or lists more than any of our formats.
/// Parsed, a few megabytes of brackets would take gigabytes, and overflow the stack when copied.
void require_bounded_json(std::string_view text, std::string_view what);

/// The same check, and then the value, which `is_discarded` if the text is not JSON.
nlohmann::json parse_json(std::string_view text, std::string_view what);

}  // namespace lcdqc
