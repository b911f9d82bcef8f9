#pragma once

#include <optional>

#include "inspection/sampling/spelling.hpp"

namespace lcdqc::lots {

enum class State { open, accepted, rejected, hold, released, voided };
constexpr auto spellings(State /*tag*/) {
    return std::array{"open", "accepted", "rejected", "hold", "released", "void"};
}

/// What a supervisor may do to a lot. The only other way out of a state is the decision that closes an open lot.
enum class Act { hold, release, reject, reopen, cancel };
constexpr auto spellings(Act /*tag*/) {
    return std::array{"hold", "release", "reject", "reopen", "void"};
}

/// Nothing where the act is not allowed in that state.
constexpr std::optional<State> state_after(State state, Act act) {
    using enum State;
    constexpr std::optional<State> no;
    // clang-format off
    constexpr std::array<std::array<std::optional<State>, 5>, 6> table{{
        // hold  release   reject    reopen  void
        {{no,    no,       no,       no,     voided}},  // open
        {{hold,  no,       no,       open,   voided}},  // accepted
        {{no,    released, no,       open,   voided}},  // rejected: its release is a concession
        {{no,    released, rejected, open,   voided}},  // hold
        {{hold,  no,       no,       open,   voided}},  // released
        {{no,    no,       no,       no,     no    }},  // void
    }};
    // clang-format on
    return table.at(static_cast<std::size_t>(state)).at(static_cast<std::size_t>(act));
}

constexpr bool may_ship(State state) {
    return state == State::accepted || state == State::released;
}

}  // namespace lcdqc::lots
