#pragma once

#include <string>
#include <vector>

namespace lcdqc {

/// One thing that `doctor` looked at.
struct Check {
    enum class State { ok, warning, failed, skipped };

    std::string name;
    State state = State::ok;
    std::string detail;
    std::string remedy;

    static Check ok(std::string name, std::string detail) { return {std::move(name), State::ok, std::move(detail)}; }
    static Check warning(std::string name, std::string detail, std::string remedy) {
        return {std::move(name), State::warning, std::move(detail), std::move(remedy)};
    }
    static Check failed(std::string name, std::string detail, std::string remedy) {
        return {std::move(name), State::failed, std::move(detail), std::move(remedy)};
    }
    /// Every fault's message is what went wrong, a semicolon, and what to do.
    static Check from_fault(std::string name, const std::string& message) {
        const auto split = message.find("; ");
        return failed(std::move(name), message.substr(0, split),
                      split == std::string::npos ? "" : message.substr(split + 2));
    }
};

using Checks = std::vector<Check>;

}  // namespace lcdqc
