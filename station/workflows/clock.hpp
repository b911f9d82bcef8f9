#pragma once

#include <optional>
#include <string>

#include "db/store.hpp"

/// No verdict on a unit or a lot depends on the clock, so inspection goes on when it has been set back. What does
/// depend on it, such as a warranty or the hours in a chamber, then takes its date from a person.
namespace lcdqc::workflows {

/// A sentence for the operator, while the clock is more than a few minutes behind the station's recent records.
std::optional<std::string> clock_warning(const db::Store& store);

/// The time now. While there is a warning it throws std::invalid_argument, which asks for `option` instead.
lots::Time trusted_now(const db::Store& store, std::string_view option);

}  // namespace lcdqc::workflows
