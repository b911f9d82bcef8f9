#pragma once

#include "inspection/gauge/logged.hpp"
#include "inspection/gauge/shift_check.hpp"

namespace lcdqc::gauge {

/// What one station's log says of one module's checks.
struct CheckHistory {
    std::optional<Logged<ShiftCheck>> check;    ///< The last one.
    std::optional<Logged<ShiftCheck>> failure;  ///< The last that failed, unless a supervisor has acted since.
    std::optional<Logged<Waiver>> waiver;       ///< Only one given since the last check.
    bool lapsed = false;                        ///< The later of check and waiver has been seen to be overdue.
    lots::Time latest;                          ///< The latest time that the station has logged from then on.
};

enum class CheckState { none, valid, overdue, failed, waived };
constexpr auto spellings(CheckState /*tag*/) {
    return std::array{"none", "valid", "overdue", "failed", "waived"};
}

/// Whether the camera may judge units of a module.
struct Standing {
    std::string module;
    CheckState state = CheckState::none;
    bool blocks = false;
    std::optional<lots::Time> due;  ///< When the check or the waiver runs out, or ran out.
    bool clock_set_back = false;    ///< So it is overdue, whatever `due` says.
    CheckHistory history;
};

struct CheckPolicy {
    int hours = 0;          ///< It shortens a term that was given for longer, and never lengthens one.
    bool required = false;  ///< Even of a module that has never had a check.
};

Standing standing_of(std::string module, CheckHistory history, CheckPolicy policy, lots::Time now,
                     const Uptime& uptime);

}  // namespace lcdqc::gauge
