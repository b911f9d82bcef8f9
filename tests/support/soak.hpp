#pragma once

#include <cstdlib>
#include <random>

namespace lcdqc::testing {

/// `./run soak` sets LCDQC_SOAK to a seed of its own, and prints it.
inline const char* soak_seed() {
    return std::getenv("LCDQC_SOAK");
}

inline int rounds(int quick, int soaking) {
    return soak_seed() == nullptr ? quick : soaking;
}

class Chance {
public:
    Chance() : Chance(soak_seed() == nullptr ? 1 : std::strtoul(soak_seed(), nullptr, 10)) {}
    explicit Chance(unsigned long seed) : engine_(seed) {}

    /// From 0 to `count` - 1, or 0 if there is nothing to choose from.
    std::size_t below(std::size_t count) { return count == 0 ? 0 : engine_() % count; }

    template <typename List>
    const auto& among(const List& list) {
        return list[below(list.size())];
    }

private:
    std::mt19937_64 engine_;
};

}  // namespace lcdqc::testing
