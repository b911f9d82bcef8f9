#pragma once

#include "station/cli/command.hpp"
#include "station/cycle/photographs.hpp"

namespace lcdqc {

/// `arguments`, and the three ways to say what the module shows.
std::vector<Argument> with_patterns(std::vector<Argument> arguments);

/// Each --expect, --text and --step, in the order typed, for so many photographs.
std::vector<Shown> patterns_named(const Invocation& call, std::size_t photographs);
bool names_a_pattern(const Invocation& call);

/// These files, each with the pattern in the same place.
std::vector<PhotographFile> photographs_named(const Invocation& call, const std::vector<std::string>& paths);

/// Checks the name of --picture, if there is one, and that it is none of these files.
void check_picture_argument(const Invocation& call, const std::vector<std::string>& photographs);

}  // namespace lcdqc
