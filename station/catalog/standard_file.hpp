#pragma once

#include <string>
#include <string_view>

#include "inspection/standard/standard.hpp"

namespace lcdqc {

/// `file` is only for messages. Throws std::invalid_argument, naming file, line and key.
Standard parse_standard(std::string_view toml, const std::string& file);

}  // namespace lcdqc
