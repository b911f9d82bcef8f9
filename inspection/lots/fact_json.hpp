#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string_view>

#include "inspection/lots/facts.hpp"

namespace lcdqc::lots {

/// The body of a fact's event.
nlohmann::json fact_to_json(const Fact& fact);
std::string fact_to_text(const Fact& fact);

/// Nothing for a type that is no fact of a lot. A key that an older release did not write takes its default.
std::optional<Fact> fact_from_text(std::string_view type, std::string_view body);

}  // namespace lcdqc::lots
