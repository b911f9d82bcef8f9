#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "tests/support/soak.hpp"

/// One target for each parser of ours. tests/faults/mutation_test.cpp and libFuzzer both run them.
namespace lcdqc::fuzz {

struct Target {
    std::string name;
    /// May refuse the input with std::invalid_argument. Any other exception is a finding.
    void (*parse)(const std::string& input);
    /// Inputs that it accepts, or nearly.
    std::vector<std::string> (*seeds)();
    int quick_rounds = 1000;

    [[nodiscard]] bool accepts(const std::string& input) const;
};

const std::vector<Target>& targets();
std::vector<Target> file_targets();
std::vector<Target> sheet_targets();
std::vector<Target> link_targets();
std::vector<Target> http_targets();

/// A few changes, to bytes or to whole words, numbers and lines.
std::string mutated(std::string input, testing::Chance& chance);

/// Throws std::logic_error, which is a finding.
void ensure(bool holds, const char* promise);

/// For parsers that take a path. The folder lasts as long as the program.
std::filesystem::path as_file(const std::string& name, const std::string& bytes);

}  // namespace lcdqc::fuzz
