#pragma once

#include "station/cli/command.hpp"

namespace lcdqc {

// Each is defined in the file of its name.
Commands aim_command();
Commands catalog_commands();
Commands judge_commands();

}  // namespace lcdqc
