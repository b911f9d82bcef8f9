
#include <catch2/catch.hpp>
#include <csignal>
#include <deque>
#include <nlohmann/json.hpp>

#include "station/bench/open_bench.hpp"
#include "station/files/text_file.hpp"
#include "tests/faults/jobs.hpp"
#include "tests/support/floor.hpp"
#include "tests/support/process.hpp"
#include "tests/support/soak.hpp"
#include "tests/support/terminal.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using Catch::Contains;

namespace {

/// Starts them all before it waits for any. Returns how many did their work; the others must be refused for `cause`.
int done_at_once(const Scratch& scratch, const std::vector<CommandLine>& commands, const std::string& cause) {
    std::deque<Process> crowd;
    for (const auto& arguments : commands) {
        crowd.emplace_back(scratch, station(arguments));
    }
    int done = 0;
    for (auto& process : crowd) {
        const auto outcome = process.wait();
        CAPTURE(outcome.err);
        CHECK((outcome.exit_code == 0 ? outcome.err.empty() : outcome.refused_for(cause)));
        done += outcome.exit_code == 0 ? 1 : 0;
    }
    return done;
}

}  // namespace

TEST_CASE("commands that race for one change make it once and none finds the store locked") {
    constexpr int crowd = 6;
    for (int round = 0; round < rounds(1, 30); ++round) {
        const Scratch scratch;
        const auto all = [&](const CommandLine& arguments) { return std::vector(crowd, arguments); };
        write_file(scratch / "results.csv", results_csv(1, 80));
        // The first also race to make the store.
        CHECK(done_at_once(scratch, all({"lot", "open", "L", "--module", "TINY", "--size", "480"}), "exists") == 1);
        CHECK(done_at_once(scratch, all({"lot", "record", "L", "results.csv"}), "is repeated") == 1);
        CHECK(done_at_once(scratch, all({"lot", "close", "L"}), "is closed") == 1);
        CHECK(done_at_once(scratch, all({"ship", "L", "--customer", "C", "--serial", "U1"}), "cannot ship") == 1);
        auto mixed = all({"ship", "L", "--customer", "C", "--quantity", "200"});
        mixed.insert(mixed.begin() + 2, {{"backup", "copy.db"}, {"audit", "verify"}, {"backup", "copy.db"}, {"prune"}});
        CHECK(done_at_once(scratch, mixed, "left to ship") == 2 + 4);
        CHECK(scratch.run(station({"lot", "show", "L", "--json"})).json()["shipped"] == 401);
        CHECK(scratch.run(station({"audit", "verify"})).exit_code == 0);
        CHECK(scratch.lcdqc({"--db", "copy.db", "audit", "verify"}).exit_code == 0);
    }
}

TEST_CASE("a bench has one owner until that lets go or is killed") {
    const Scratch scratch;
    write_file(scratch / "bench.toml", "fixture.port = './port'\ncamera = { kind = 'folder', folder = '.' }\n");
    const auto bench_file = (scratch / "bench.toml").string();
    const auto& module = module_named(character_model);
    const auto capture = station({"capture", "TINY", "--bench", "bench.toml", "--out", "unit"});
    {
        // Even with its fixture unplugged.
        const auto owner = assemble_bench(bench_file, module);
        CHECK(scratch.run(capture).refused_for("is in use by"));
        CHECK_THAT(scratch.run(station({"doctor", "TINY", "--bench", "bench.toml"})).out, Contains("is in use by"));
        CHECK(scratch.run(station({"fixture", "flash", "--bench", "bench.toml"})).refused_for("is in use by"));
    }
    CHECK_THAT(scratch.run(capture).err, Contains("there is no fixture"));

    const Terminal silent_board(scratch / "port");
    Process owner(scratch, capture);
    while (!silent_board.opened() && owner.running()) {
        std::ignore = silent_board.read();
    }
    owner.signal(SIGSTOP);
    CHECK_THROWS_WITH(open_bench(bench_file, module), Contains("is in use by"));
    owner.signal(SIGKILL);
    owner.wait();
    CHECK_NOTHROW(assemble_bench(bench_file, module));
}
