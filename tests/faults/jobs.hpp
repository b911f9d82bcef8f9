#pragma once

#include <functional>

#include "tests/support/mishaps.hpp"
#include "tests/support/scratch.hpp"

namespace lcdqc::testing {

/// The program on qc.db, with the kept catalog, printing line by line as it does to a terminal.
CommandLine station(const CommandLine& arguments);

/// One command that changes a store.
struct Job {
    std::string name;
    std::function<void(const Scratch&)> prepare;
    CommandLine arguments;
    std::string input;  ///< Serials, each of which is answered on its own.
    /// How many events each of its transactions adds, where there are several.
    std::vector<std::size_t> transactions;
    /// What else must hold however it ended, before anything opens the store again.
    std::function<void(const Scratch&)> check;
};

const std::vector<Job>& jobs();

/// A job with its folder made ready, and what one undisturbed run of it does.
class Rehearsal {
public:
    explicit Rehearsal(const Job& rehearsed);

    void copy_into(const Scratch& scratch) const;
    [[nodiscard]] CommandLine command() const { return station(job.arguments); }

    enum class Recorded { nothing, some, all };
    /// Requires that the audit passes, and that the log holds only whole transactions, each one that was answered among
    /// them. Where it holds none, running the job again must do all of it.
    [[nodiscard]] Recorded check_after(const Scratch& scratch, const Outcome& outcome) const;

    const Job& job;
    Outcome undisturbed;
    int disk_calls = 0;

private:
    Scratch ready_;
    std::vector<std::string> before_;
    std::vector<std::string> log_;
    std::vector<std::size_t> whole_sizes_;  ///< Of the log, before and after each transaction.
};

}  // namespace lcdqc::testing
