#include "tests/support/mishaps.hpp"

#include <unistd.h>

namespace lcdqc::testing {
namespace {

CommandLine preloaded(const std::string& setting, long value, CommandLine command) {
    command.insert(command.begin(), {"LD_PRELOAD=" LCDQC_MISHAPS, setting + "=" + std::to_string(value)});
    return command;
}

}  // namespace

CommandLine counting_disk_calls(CommandLine command) {
    return preloaded("MISHAP_COUNT", 1, std::move(command));
}

CommandLine killed_at_disk_call(int call, CommandLine command) {
    return preloaded("MISHAP_KILL_AT", call, std::move(command));
}

CommandLine disk_full_from_call(int call, CommandLine command) {
    return preloaded("MISHAP_FULL_FROM", call, std::move(command));
}

CommandLine at_time(std::chrono::sys_seconds time, CommandLine command) {
    const auto shift = std::chrono::ceil<std::chrono::seconds>(time - std::chrono::system_clock::now());
    return preloaded("MISHAP_CLOCK_SHIFT_S", shift.count(), std::move(command));
}

CommandLine unprivileged(CommandLine command) {
    if (geteuid() == 0) {
        command.insert(command.begin(), {"setpriv", "--bounding-set=-dac_override", "--inh-caps=-all", "env"});
    }
    return command;
}

}  // namespace lcdqc::testing
