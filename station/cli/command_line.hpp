#pragma once

#include "station/cli/command.hpp"

namespace lcdqc {

/// Parses the command line and runs the verb that it names. Whatever goes wrong becomes one line and an exit code.
Exit run_command_line(const Commands& commands, int argc, const char* const* argv);

}  // namespace lcdqc
