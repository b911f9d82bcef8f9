#pragma once

#include "fixtures/drivers/electrical.hpp"
#include "patterns/glass.hpp"
#include "station/catalog/toml_table.hpp"

namespace lcdqc {

/// A module file's [controller], [supply], [drive], [backlight] and [response].
/// Refuses what the controller cannot show, and what could harm a module on the reference fixture.
Electrical read_electrical(const TomlTable& root, const Glass& glass);

}  // namespace lcdqc
