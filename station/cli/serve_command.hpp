#pragma once

#include <functional>

#include "station/cli/command.hpp"

namespace lcdqc {

/// `arguments`, and those that say where to listen and print.
std::vector<Argument> with_serving(std::vector<Argument> arguments);

/// Serves the store until Ctrl-C. `prepare` runs once the port is taken, and what it returns is announced with the
/// console's address: keys for `--json`, and a text.
Exit serve_console(const Invocation& call, const std::filesystem::path& store, const std::string& bench,
                   const std::optional<std::string>& plant,
                   const std::function<std::pair<nlohmann::json, std::string>()>& prepare);

}  // namespace lcdqc
