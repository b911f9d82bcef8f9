#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "station/files/text_file.hpp"
#include "tests/faults/jobs.hpp"
#include "tests/support/floor.hpp"
#include "tests/support/soak.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using Catch::Contains;
using Recorded = Rehearsal::Recorded;
namespace fs = std::filesystem;

namespace {

CommandLine led_by(CommandLine first, const CommandLine& command) {
    first.insert(first.end(), command.begin(), command.end());
    return first;
}

void check_is_a_fault(const Outcome& outcome, const std::string& causes) {
    CHECK(outcome.exit_code == 3);
    CHECK_THAT(outcome.err, Catch::Matches("lcdqc: [^\n]*(" + causes + ")[^\n]*\n"));
}

/// Takes the right to write from a folder, and from everything in it too if `files`, while it lives.
class ReadOnly {
public:
    ReadOnly(const Scratch& scratch, bool folders, bool files) : scratch_(scratch) {
        for (const auto* kind : {folders ? "d" : "l", files ? "f" : "l"}) {
            REQUIRE(scratch.run({"find", ".", "-type", kind, "-exec", "chmod", "a-w", "{}", "+"}).exit_code == 0);
        }
        REQUIRE(scratch.run(unprivileged({"sh", "-c", folders ? ": >new" : ": >>qc.db"})).exit_code != 0);
    }
    ~ReadOnly() { std::ignore = scratch_.run({"chmod", "-R", "u+w", "."}); }

private:
    const Scratch& scratch_;
};

const Job& job_named(const std::string& name) {
    return *std::ranges::find(jobs(), name, &Job::name);
}

}  // namespace

TEST_CASE("a disk that fills at any moment is named and no verdict is given that was not stored") {
    const auto& job = jobs().at(GENERATE(range<std::size_t>(0, jobs().size())));
    CAPTURE(job.name);
    const Rehearsal rehearsal(job);
    const int count = rounds(3, 40);
    Chance chance;
    int failed = 0;
    for (int round = 0; round < count; ++round) {
        const auto call = 1 + (round * rehearsal.disk_calls + chance.below(rehearsal.disk_calls)) / count;
        CAPTURE(call);
        const Scratch scratch;
        rehearsal.copy_into(scratch);
        const auto outcome = scratch.run(disk_full_from_call(static_cast<int>(call), rehearsal.command()), job.input);
        const auto recorded = rehearsal.check_after(scratch, outcome);
        if (outcome.exit_code == rehearsal.undisturbed.exit_code) {
            CHECK(recorded != Recorded::nothing);
        } else {
            check_is_a_fault(outcome, "disk is full|No space left");
            CHECK(recorded != Recorded::all);
            ++failed;
        }
    }
    CHECK(failed > 0);
}

TEST_CASE("a limit on file size that the kernel enforces is a clear fault and not a signal") {
    const Rehearsal rehearsal(job_named(GENERATE("recording a sheet", "inspecting a capture")));
    const Scratch scratch;
    rehearsal.copy_into(scratch);
    const auto outcome = scratch.run(led_by({"prlimit", "--fsize=33000"}, rehearsal.command()));
    check_is_a_fault(outcome, "disk is full|File too large");
    CHECK(rehearsal.check_after(scratch, outcome) == Recorded::nothing);
}

TEST_CASE("a report or a backup that finds the disk full leaves the old one whole") {
    const Scratch scratch;
    job_named("shipping").prepare(scratch);
    const auto command =
        station(GENERATE(CommandLine{"report", "L", "--out", "safe/old.csv"}, CommandLine{"backup", "safe/old.csv"}));
    REQUIRE(scratch.run(command).exit_code == 0);
    const auto old = read_file(scratch / "safe/old.csv", megabyte);
    const auto counted = scratch.run(counting_disk_calls(command)).err;
    int failed = 0;
    for (int call = std::stoi(counted.substr(counted.rfind(':') + 1)); call > 0; call -= 1 + call / 8) {
        write_file(scratch / "safe/old.csv", old);
        if (const auto outcome = scratch.run(disk_full_from_call(call, command)); outcome.exit_code != 0) {
            check_is_a_fault(outcome, "disk is full|No space left");
            ++failed;
        }
        const auto size = fs::file_size(scratch / "safe/old.csv");
        CHECK(size == old.size());
        CHECK_THAT(scratch.run({"ls", "safe"}).out, !Contains(".part"));
    }
    CHECK(failed > 0);
}

TEST_CASE("an answer that cannot be written says that the record stands") {
    const Rehearsal rehearsal(job_named("shipping"));
    const Scratch scratch;
    rehearsal.copy_into(scratch);
    auto command = rehearsal.command();
    if (GENERATE(true, false)) {
        command.erase(command.begin(), command.begin() + 2);  // Buffered, as for a file.
    }
    const auto outcome = scratch.run(led_by({"sh", "-c", "exec \"$@\" >/dev/full", "sh"}, command));
    check_is_a_fault(outcome, "recorded stands");
    CHECK(rehearsal.check_after(scratch, outcome) == Recorded::all);
}

TEST_CASE("a read-only store can be read and audited and restored from but takes no record") {
    const auto [folders, files] = GENERATE(table<bool, bool>({{true, true}, {true, false}, {false, true}}));
    CAPTURE(folders, files);
    const Rehearsal rehearsal(job_named("shipping"));
    const Scratch scratch;
    const Scratch elsewhere;
    rehearsal.copy_into(scratch);
    Outcome outcome;
    {
        const ReadOnly guard(scratch, folders, files);
        const auto before = scratch.run({"ls"}).out;
        outcome = scratch.run(unprivileged(rehearsal.command()));
        check_is_a_fault(outcome, "read-only");
        CHECK(scratch.run(unprivileged(station({"lot", "show", "L", "--json"}))).json()["state"] == "accepted");
        CHECK(scratch.run(unprivileged(station({"audit", "verify"}))).exit_code == 0);
        CHECK(scratch.run(unprivileged(station({"backup", elsewhere / "copy.db"}))).exit_code == 0);
        CHECK(elsewhere.run(unprivileged(station({"restore", scratch / "qc.db"}))).exit_code == 0);
        // A journal of the reader's would keep the store's owner from writing.
        CHECK(scratch.run({"ls"}).out == before);
    }
    CHECK(rehearsal.check_after(scratch, outcome) == Recorded::nothing);
}

TEST_CASE("someone who may only read sees what a running station has just recorded") {
    Floor floor;
    floor.decide("L");
    const ReadOnly guard(floor.scratch, true, true);
    CHECK(floor.scratch.run(unprivileged(station({"lot", "show", "L", "--json"}))).json()["state"] == "accepted");
}

TEST_CASE("a unit whose pictures cannot be kept gets no verdict") {
    const Rehearsal rehearsal(job_named("inspecting a capture"));
    const Scratch scratch;
    rehearsal.copy_into(scratch);
    fs::create_directory(scratch / "qc.db.evidence");
    fs::permissions(scratch / "qc.db.evidence", fs::perms::owner_read | fs::perms::owner_exec);
    const auto outcome = scratch.run(unprivileged(rehearsal.command()));
    fs::permissions(scratch / "qc.db.evidence", fs::perms::owner_all);
    check_is_a_fault(outcome, "cannot write.*evidence.*Permission denied");
    CHECK(rehearsal.check_after(scratch, outcome) == Recorded::nothing);
}

TEST_CASE("no store or report is made in a read-only folder") {
    const Scratch scratch;
    const ReadOnly guard(scratch, true, true);
    check_is_a_fault(scratch.run(unprivileged(station({"init"}))), "qc.db.*read-only");
    CHECK(scratch.run(unprivileged(station({"patterns", "TINY", "--out", "new"}))).refused_for("Permission denied"));
}

TEST_CASE("pruning sweeps up the parts of pictures that a kill left an hour ago") {
    Floor floor;
    floor.open("L");
    const auto old = floor.scratch / "qc.db.evidence/old.part";
    const auto fresh = floor.scratch / "qc.db.evidence/fresh.part";
    write_file(old, "half");
    write_file(fresh, "half");
    fs::last_write_time(old, fs::last_write_time(old) - std::chrono::hours(2));
    CHECK(floor.lcdqc({"prune"}).exit_code == 0);
    CHECK(!fs::exists(old));
    CHECK(fs::exists(fresh));
}
