#pragma once

#include <chrono>
#include <string>
#include <vector>

/// Each wraps a command for Scratch::run or Process, so that the program meets one mishap. None needs root.
namespace lcdqc::testing {

using CommandLine = std::vector<std::string>;

/// A disk call is one that writes, flushes, makes, renames or removes a file. They count from 1.
/// This one ends standard error with "disk calls: N".
CommandLine counting_disk_calls(CommandLine command);
/// SIGKILL, after the first half of the bytes if the call is a write.
CommandLine killed_at_disk_call(int call, CommandLine command);
CommandLine disk_full_from_call(int call, CommandLine command);

/// The clock reads `time` now, and runs on from there.
CommandLine at_time(std::chrono::sys_seconds time, CommandLine command);

/// Files' permissions hold for it, even if it is root's.
CommandLine unprivileged(CommandLine command);

}  // namespace lcdqc::testing
