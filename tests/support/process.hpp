#pragma once

#include <sys/types.h>

#include <optional>

#include "tests/support/scratch.hpp"

namespace lcdqc::testing {

/// A program that runs beside the test, in a scratch folder and a bare environment. The command may begin with
/// NAME=VALUE words. One that still runs at the end is killed.
class Process {
public:
    Process(const Scratch& home, const std::vector<std::string>& command, const std::string& input = "");
    ~Process();
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    [[nodiscard]] pid_t id() const { return id_; }
    [[nodiscard]] bool running();
    void signal(int number);

    /// What it has printed so far.
    [[nodiscard]] std::string out() const;
    [[nodiscard]] std::string err() const;

    /// The exit code of one that a signal ended is 128 and the signal's number.
    Outcome wait();

private:
    void reap(int options);

    Scratch streams_;
    pid_t id_ = 0;
    std::optional<int> status_;
};

}  // namespace lcdqc::testing
