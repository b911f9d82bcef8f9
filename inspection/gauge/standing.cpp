#include "inspection/gauge/standing.hpp"

#include <algorithm>

namespace lcdqc::gauge {
namespace {

constexpr std::chrono::minutes clock_tolerance{5};  // for a time server's corrections

/// What began before the computer last started is at least as old as that start.
std::chrono::seconds least_age(const Uptime& then, const Uptime& now) {
    return std::chrono::seconds(now.seconds - (now.boot == then.boot ? then.seconds : 0));
}

}  // namespace

Standing standing_of(std::string module, CheckHistory history, CheckPolicy policy, lots::Time now,
                     const Uptime& uptime) {
    Standing standing{.module = std::move(module), .history = std::move(history)};
    const auto& [check, failure, waiver, lapsed, latest] = standing.history;
    if (failure) {
        standing.state = CheckState::failed;
    } else if (waiver || check) {
        const auto& term = waiver ? waiver->value.term : check->value.term;
        const std::chrono::hours length(std::min(term.hours, policy.hours));
        standing.due = (waiver ? waiver->at : check->at) + length;
        const bool ran_out = lapsed || std::max(now, latest) >= *standing.due || least_age(term.from, uptime) >= length;
        const bool overdue = ran_out || now + clock_tolerance < latest;
        standing.clock_set_back = overdue && now < *standing.due;
        standing.state = overdue ? CheckState::overdue : waiver ? CheckState::waived : CheckState::valid;
    }
    standing.blocks = standing.state == CheckState::failed || standing.state == CheckState::overdue ||
                      (standing.state == CheckState::none && policy.required);
    return standing;
}

}  // namespace lcdqc::gauge
