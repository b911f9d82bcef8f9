#include "tests/faults/jobs.hpp"

#include <SQLiteCpp/SQLiteCpp.h>

#include <catch2/catch.hpp>

#include "db/schema.hpp"
#include "station/files/text_file.hpp"
#include "tests/support/floor.hpp"
#include "tests/support/kept_data.hpp"

namespace lcdqc::testing {
namespace {

namespace fs = std::filesystem;

void must(const Scratch& scratch, const CommandLine& arguments) {
    const auto outcome = scratch.run(station(arguments));
    INFO(outcome.err);
    REQUIRE(outcome.exit_code == 0);
}

void open_lot(const Scratch& scratch, CommandLine more) {
    must(scratch, {"init", "--simulated"});
    more.insert(more.begin(), {"lot", "open", "L", "--module", "TINY"});
    must(scratch, more);
}

void for_captures(const Scratch& scratch) {
    open_lot(scratch, {"--size", "480"});
}

void for_the_bench(const Scratch& scratch) {
    must(scratch, {"golden", "TINY", "--bench", "virtual", "--out", "golden"});
    open_lot(scratch, {"--size", "2", "--production", "--golden", "golden"});
}

/// Closing it also drops the frames.
void for_closing(const Scratch& scratch) {
    open_lot(scratch, {"--size", "1"});
    must(scratch, {"lot", "inspect", "L", "--serial", "S1", "--bench", "virtual"});
    must(scratch, {"settings", "keep-frames-days", "0"});
}

void for_recording(const Scratch& scratch) {
    for_captures(scratch);
    write_file(scratch / "results.csv", results_csv(1, 200));
}

void for_shipping(const Scratch& scratch) {
    for_recording(scratch);
    must(scratch, {"lot", "record", "L", "results.csv"});
    must(scratch, {"lot", "close", "L"});
}

void for_importing(const Scratch& scratch) {
    must(scratch, {"init"});
    std::string sheet = "lot,module,date,size,result\n";
    for (int lot = 0; lot < 30; ++lot) {
        sheet += "OLD-" + std::to_string(lot) + ",TINY,2025-01-06,480,pass\n";
    }
    write_file(scratch / "past.csv", sheet);
}

void for_restoring(const Scratch& scratch) {
    for_recording(scratch);
    must(scratch, {"backup", "early.db"});
    must(scratch, {"lot", "record", "L", "results.csv"});
    must(scratch, {"settings", "logo", kept("capture-1/bare.jpg")});
    must(scratch, {"backup", "late.db"});
    fs::remove_all(scratch / "qc.db.evidence");
    fs::rename(scratch / "early.db", scratch / "qc.db");
}

void for_migrating(const Scratch& scratch) {
    copy_kept_store(1, scratch / "qc.db");
}

/// Read from a copy, so that the program is the first to meet what was left, and without the station's own code.
/// The store's notes of itself hold random ids, and are compared by type. Today's format counts as a first entry.
std::vector<std::string> log_of(const Scratch& scratch, const std::string& name = "qc.db") {
    const Scratch copy;
    for (const auto* ending : {"", "-wal", "-journal"}) {
        std::error_code absent;
        fs::copy(scratch / (name + ending), copy / (name + ending), absent);
    }
    SQLite::Database store((copy / name).string(), SQLite::OPEN_READWRITE);
    SQLite::Statement events(
        store, "SELECT type || iif(type GLOB 'store.*', '', actor || subject || body) FROM events ORDER BY position");
    std::vector<std::string> log(store.execAndGet("PRAGMA user_version").getInt() == db::format_version ? 1 : 0);
    while (events.executeStep()) {
        log.push_back(events.getColumn(0).getString());
    }
    return log;
}

/// A store that has been migrated has a whole copy of its old self beside it, and so does any file of that name.
void check_copy_was_kept(const Scratch& scratch) {
    const Scratch old;
    for_migrating(old);
    int copies = 0;
    for (const auto& file : fs::directory_iterator(scratch / "")) {
        if (file.path().extension().string().starts_with(".format-1-")) {
            REQUIRE((log_of(scratch, file.path().filename()) == log_of(old)));
            ++copies;
        }
    }
    REQUIRE((copies == 1 || log_of(scratch) == log_of(old)));
}

std::size_t answers_in(const Outcome& outcome, const Job& job) {
    std::size_t answers = job.input.empty() && !outcome.out.empty() ? 1 : 0;
    std::istringstream serials(job.input);
    for (std::string serial; serials >> serial;) {
        answers += outcome.out.find(serial + ": ") != std::string::npos ? 1 : 0;
    }
    return answers;
}

}  // namespace

CommandLine station(const CommandLine& arguments) {
    CommandLine command{"stdbuf",          "-oL",         program_path(), "--db", "qc.db", "--catalog",
                        kept("catalog-1"), "--inspector", "Operator"};
    command.insert(command.end(), arguments.begin(), arguments.end());
    return command;
}

const std::vector<Job>& jobs() {
    static const std::vector<Job> all{
        {"inspecting a capture",
         for_captures,
         {"lot", "inspect", "L", "--captures", kept("capture-1"), "--golden", kept("tiny-1.golden")}},
        {"inspecting on the bench", for_the_bench, {"lot", "inspect", "L", "--bench", "virtual"}, "S1\nS2\n", {1, 1}},
        {"closing", for_closing, {"lot", "close", "L"}, "", {1, 1}},
        {"shipping", for_shipping, {"ship", "L", "--customer", "Meters", "--quantity", "300", "--date", "2026-03-04"}},
        {"recording a sheet", for_recording, {"lot", "record", "L", "results.csv"}},
        {"importing", for_importing, {"lot", "import", "past.csv"}},
        {"migrating", for_migrating, {"lot", "show", "CAMERA"}, "", {}, check_copy_was_kept},
        {"restoring", for_restoring, {"restore", "late.db"}},
    };
    return all;
}

Rehearsal::Rehearsal(const Job& rehearsed) : job(rehearsed) {
    job.prepare(ready_);
    const Scratch scratch;
    copy_into(scratch);
    before_ = log_of(scratch);
    whole_sizes_ = {before_.size()};
    undisturbed = scratch.run(counting_disk_calls(command()), job.input);
    INFO(undisturbed.err);
    REQUIRE(undisturbed.exit_code <= 1);
    disk_calls = std::stoi(undisturbed.err.substr(undisturbed.err.rfind(':') + 1));
    log_ = log_of(scratch);
    for (const auto events : job.transactions.empty() ? std::vector{log_.size() - whole_sizes_[0]} : job.transactions) {
        whole_sizes_.push_back(whole_sizes_.back() + events);
    }
    REQUIRE(whole_sizes_.front() < log_.size());
    REQUIRE(whole_sizes_.back() == log_.size());
}

void Rehearsal::copy_into(const Scratch& scratch) const {
    fs::copy(ready_ / "", scratch / "", fs::copy_options::recursive);
}

Rehearsal::Recorded Rehearsal::check_after(const Scratch& scratch, const Outcome& outcome) const {
    INFO(outcome.out << outcome.err);
    if (job.check) {
        job.check(scratch);
    }
    const auto log = log_of(scratch);
    must(scratch, {"audit", "verify"});
    const std::size_t done = std::ranges::find(whole_sizes_, log.size()) - whole_sizes_.begin();
    REQUIRE(done < whole_sizes_.size());
    REQUIRE((done == 0 ? log == before_ : std::equal(log.begin(), log.end(), log_.begin())));
    REQUIRE(done >= answers_in(outcome, job));
    if (done > 0) {
        return log.size() == log_.size() ? Recorded::all : Recorded::some;
    }
    REQUIRE(scratch.run(command(), job.input).exit_code == undisturbed.exit_code);
    REQUIRE((log_of(scratch) == log_));
    must(scratch, {"audit", "verify"});
    return Recorded::nothing;
}

}  // namespace lcdqc::testing
