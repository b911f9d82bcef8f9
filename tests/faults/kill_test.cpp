#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <thread>

#include "tests/faults/jobs.hpp"
#include "tests/support/process.hpp"
#include "tests/support/soak.hpp"

using namespace lcdqc::testing;
using namespace std::chrono_literals;

namespace {

constexpr int killed = 128 + SIGKILL;

/// SQLite keeps this file from the first read until the store is closed.
bool store_is_open(const Scratch& scratch) {
    return std::filesystem::exists(scratch / "qc.db-wal");
}

void await_store(Process& process, const Scratch& scratch, bool open) {
    while (store_is_open(scratch) != open && process.running()) {
        std::this_thread::sleep_for(100us);
    }
}

std::chrono::microseconds time_at_work(const Rehearsal& rehearsal) {
    const Scratch scratch;
    rehearsal.copy_into(scratch);
    Process process(scratch, rehearsal.command(), rehearsal.job.input);
    await_store(process, scratch, true);
    const auto start = std::chrono::steady_clock::now();
    await_store(process, scratch, false);
    return std::chrono::ceil<std::chrono::microseconds>(std::chrono::steady_clock::now() - start);
}

struct Tally {
    int sent = 0;
    int landed = 0;
    int before_any_commit = 0;
    int after_an_answer = 0;

    void add(const Rehearsal& rehearsal, const Scratch& scratch, const Outcome& outcome, bool inside) {
        const auto recorded = rehearsal.check_after(scratch, outcome);
        ++sent;
        if (inside) {
            ++landed;
            before_any_commit += recorded == Rehearsal::Recorded::nothing ? 1 : 0;
            after_an_answer += outcome.out.empty() ? 0 : 1;
        }
    }
};

}  // namespace

TEST_CASE("kill -9 loses nothing that was answered and leaves nothing half done") {
    const auto& job = jobs().at(GENERATE(range<std::size_t>(0, jobs().size())));
    CAPTURE(job.name);
    const Rehearsal rehearsal(job);
    const int each_way = rounds(3, 63);
    Chance chance;
    Tally tally;

    // Most of the time goes on thinking, so half of the kills are spread over the calls that change a file.
    for (int round = 0; round < each_way; ++round) {
        const auto call = 1 + (round * rehearsal.disk_calls + chance.below(rehearsal.disk_calls)) / each_way;
        CAPTURE(call);
        const Scratch scratch;
        rehearsal.copy_into(scratch);
        const auto outcome = scratch.run(killed_at_disk_call(static_cast<int>(call), rehearsal.command()), job.input);
        REQUIRE(outcome.exit_code == killed);
        tally.add(rehearsal, scratch, outcome, true);
    }

    // The others come from outside, at any time. One that finds the store closed is checked, but does not count.
    for (auto span = time_at_work(rehearsal); tally.landed < 2 * each_way;) {
        REQUIRE(tally.sent < 100 * each_way);
        const Scratch scratch;
        rehearsal.copy_into(scratch);
        Process process(scratch, rehearsal.command(), job.input);
        await_store(process, scratch, true);
        std::this_thread::sleep_for(chance.below(span.count()) * 1us);
        process.signal(SIGKILL);
        const auto outcome = process.wait();
        const bool inside = outcome.exit_code == killed && store_is_open(scratch);
        span = inside ? span * 21 / 20 : span * 4 / 5;
        tally.add(rehearsal, scratch, outcome, inside);
    }
    fmt::print("{}: {} kills of {} landed in the work; {} before any commit, {} after an answer; {} disk calls\n",
               job.name, tally.landed, tally.sent, tally.before_any_commit, tally.after_an_answer,
               rehearsal.disk_calls);
}
