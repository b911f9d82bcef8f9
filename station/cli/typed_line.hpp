#pragma once

#include <array>
#include <iostream>
#include <stdexcept>
#include <string>

namespace lcdqc {

/// One line of standard input; false at its end. Throws std::invalid_argument for one longer than a terminal takes.
inline bool read_typed_line(std::string& line) {
    constexpr std::size_t max_bytes = 4096;
    std::array<char, max_bytes + 1> bytes{};
    std::cin.getline(bytes.data(), bytes.size());
    const std::size_t count = std::cin.gcount();
    if (std::cin.fail() && count == max_bytes) {
        throw std::invalid_argument("a line of standard input is over " + std::to_string(max_bytes) + " bytes long");
    }
    if (!std::cin.fail()) {
        line.assign(bytes.data(), std::cin.eof() ? count : count - 1);
    }
    return !std::cin.fail();
}

}  // namespace lcdqc
