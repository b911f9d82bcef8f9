#include <fmt/format.h>

#include <sstream>

#include "station/workflows/documents.hpp"
#include "tests/bench/benchmark.hpp"
#include "tests/bench/many_units.hpp"

using namespace lcdqc;
using namespace lcdqc::bench;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;

namespace {

constexpr int runs = 40;

/// Each run opens the store afresh, as a command does, and the two stores take turns.
void compare(std::string_view what, const std::array<Floor*, 2>& floors,
             const std::function<void(Floor&, db::Store&, int)>& work) {
    std::array least{1e9, 1e9};
    for (int run = 0; run < runs; ++run) {
        for (std::size_t at = 0; at < floors.size(); ++at) {
            least.at(at) = std::min(least.at(at), seconds_of([&] {
                                        auto store = db::Store::open(floors.at(at)->store.path());
                                        work(*floors.at(at), store, run);
                                    }));
        }
    }
    hold_to(fmt::format("{}: {:.1f} ms with a million units over {:.1f} ms with 100,000", what, 1e3 * least[1],
                        1e3 * least[0]),
            least[1] / least[0], 2);
}

struct Cost {
    double cpu_seconds = 0;
    double mebibytes = 0;
};

/// Adds one audit's CPU time to `cost`, and keeps the greater memory.
void audit(const Floor& floor, Cost& cost) {
    const auto outcome =
        floor.scratch.run({"time", "-f", "%U %S %M", program_path(), "--db", "qc.db", "audit", "verify"});
    if (outcome.exit_code != 0) {
        throw std::runtime_error(outcome.out + outcome.err);
    }
    double user = 0;
    double system = 0;
    double kibibytes = 0;
    std::istringstream(outcome.err) >> user >> system >> kibibytes;
    cost = {cost.cpu_seconds + user + system, std::max(cost.mebibytes, kibibytes / 1024)};
}

const Benchmark store_scale("store", [] {
    Floor small;
    Floor large;
    fill(small, 100'000);
    fill(large, 1'000'000);
    const std::array floors{&small, &large};
    for (auto* floor : floors) {
        floor->open("open", lot_size);
    }
    compare("a serial's history", floors, [](Floor& floor, db::Store& store, int run) {
        if (history_of(store, floor.catalog, {.serial = serial_of(run * 2477)}).lots.size() != 1) {
            throw std::runtime_error("the serial was not found");
        }
    });
    compare("a lot's PDF", floors,
            [](Floor& /*floor*/, db::Store& store, int run) { lot_report(store, fmt::format("L-{}", run), {}); });
    compare("storing one unit", floors, [](Floor& floor, db::Store& store, int run) {
        Session session{store, floor.session.person};
        record_unit(session, "open", serial_of(-run - 1), {});
    });
    // The same work on each side, and the small audits round the large, since a processor's speed drifts.
    Cost less;
    Cost more;
    for (int run = 0; run < 10; ++run) {
        if (run == 5) {
            audit(large, more);
        }
        audit(small, less);
    }
    hold_to(fmt::format("audit: {:.1f} s of CPU for a million units over {:.1f} s for ten times 100,000",
                        more.cpu_seconds, less.cpu_seconds),
            more.cpu_seconds / less.cpu_seconds, 1.5);
    hold_to(fmt::format("audit: {:.0f} MiB over {:.0f} MiB", more.mebibytes, less.mebibytes),
            more.mebibytes / less.mebibytes, 1.1);
    fmt::print("  the larger store is {} MB\n", std::filesystem::file_size(large.store.path()) / 1'000'000);
});

}  // namespace
