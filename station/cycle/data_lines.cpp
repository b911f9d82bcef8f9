#include "station/cycle/data_lines.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace lcdqc {
namespace {

constexpr int lines = 8;

template <typename Fault>
int misses(const Bytes& written, const Bytes& answer, Fault fault) {
    int count = 0;
    for (std::size_t index = 0; index < answer.size(); ++index) {
        count += answer[index] != fault(written[index % written.size()]) ? 1 : 0;
    }
    return count;
}

}  // namespace

Bytes walking_bits() {
    Bytes bytes;
    for (const int flip : {0x00, 0xFF}) {
        for (int line = 0; line < lines; ++line) {
            bytes.push_back(static_cast<std::uint8_t>(1 << line ^ flip));
        }
    }
    return bytes;
}

int wrong_bytes(const Echo& echo) {
    int most = 0;
    for (const auto& answer : echo.answers) {
        most = std::max(most, misses(echo.written, answer, [](int byte) { return byte; }));
    }
    return most;
}

std::string blame_data_line(const Echo& echo) {
    const auto explains = [&](auto fault) {
        return std::ranges::any_of(echo.answers,
                                   [&](const Bytes& answer) { return misses(echo.written, answer, fault) == 0; });
    };
    for (int line = 0; line < lines; ++line) {
        if (explains([&](int byte) { return byte & ~(1 << line); })) {
            return fmt::format("data line DB{} is stuck low or open", line);
        }
        if (explains([&](int byte) { return byte | 1 << line; })) {
            return fmt::format("data line DB{} is stuck high", line);
        }
        for (int other = line + 1; other < lines; ++other) {
            const int pair = 1 << line | 1 << other;
            if (explains([&](int byte) { return (byte & pair) == pair ? byte : byte & ~pair; }) ||
                explains([&](int byte) { return (byte & pair) == 0 ? byte : byte | pair; })) {
                return fmt::format("data lines DB{} and DB{} are joined", line, other);
            }
        }
    }
    return explains([](int) { return 0; }) ? "the controller does not answer"
                                           : "display memory reads back wrong, and no one data line explains it";
}

}  // namespace lcdqc
