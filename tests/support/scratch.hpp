#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

namespace lcdqc::testing {

struct Outcome {
    int exit_code = 0;
    std::string out;
    std::string err;

    [[nodiscard]] nlohmann::json json() const;
    /// Exit code 2, nothing on standard output, and one line on standard error that holds `cause`.
    [[nodiscard]] bool refused_for(const std::string& cause) const;
};

/// A temporary folder, which is also the home and working folder of the programs that it runs.
class Scratch {
public:
    Scratch();
    ~Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    [[nodiscard]] std::filesystem::path operator/(const std::string& name) const { return folder_ / name; }

    /// Runs the built `lcdqc`.
    [[nodiscard]] Outcome lcdqc(std::vector<std::string> arguments, const std::string& input = "") const;
    [[nodiscard]] Outcome run(const std::vector<std::string>& command, const std::string& input = "") const;

private:
    std::filesystem::path folder_;
};

std::filesystem::path program_path();

}  // namespace lcdqc::testing
