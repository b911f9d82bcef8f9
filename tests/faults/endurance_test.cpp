#include <fmt/format.h>
#include <malloc.h>
#include <sqlite3.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <fstream>

#include "db/audit.hpp"
#include "fixtures/virtual/planting.hpp"
#include "inspection/vision/golden_format.hpp"
#include "station/bench/open_bench.hpp"
#include "station/cycle/cycle.hpp"
#include "station/files/text_file.hpp"
#include "station/workflows/inspecting.hpp"
#include "station/workflows/settings.hpp"
#include "station/workflows/upkeep.hpp"
#include "tests/support/floor.hpp"
#include "tests/support/kept_data.hpp"
#include "tests/support/soak.hpp"
#include "tests/support/taught.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;

namespace {

struct Footprint {
    long heap_kb = 0;  ///< In use, but for SQLite's cache, which fills up to its limit.
    long sqlite_kb = 0;
    long resident_kb = 0;
    long files = 0;
    long threads = 0;
};

Footprint footprint() {
    const auto count = [](const char* folder) {
        return std::distance(std::filesystem::directory_iterator(folder), {});
    };
    long pages = 0;
    std::ifstream("/proc/self/statm") >> pages >> pages;
    const auto heap = mallinfo2();
    const long sqlite_kb = sqlite3_memory_used() / 1024;
    return {static_cast<long>(heap.uordblks + heap.hblkhd) / 1024 - sqlite_kb, sqlite_kb, pages * getpagesize() / 1024,
            count("/proc/self/fd"), count("/proc/self/task")};
}

}  // namespace

TEST_CASE("one process tests thousands of units in flat memory and with the same files open") {
    constexpr int lots_to_warm_up = 2;
    const int lots = rounds(5, 50);
    const int lot_size = rounds(12, 100);
    Floor floor(db::Reality::simulated);
    // The annotated view has a fixed width and takes most of the time, so the flatter the glass the quicker the test.
    auto toml = read_file(kept("catalog-1/tiny.toml"), megabyte);
    for (const auto& [from, to] :
         {std::pair{"cells = 6", "cells = 12"}, {"19.0", "37.0"}, {"5.6", "4.8"}, {"HOUSE", "COB"}}) {
        toml.replace(toml.find(from), std::strlen(from), to);
    }
    write_file(floor.scratch / "catalog/flat.toml", toml);
    floor.catalog = Catalog::load(floor.scratch / "catalog");
    set_setting(floor.session, Setting::keep_frames_days, "0");
    const auto& module = floor.catalog.module("TINY").value;
    auto bench = virtual_bench(module, coarse_rig(module));
    const auto golden = golden_to_text(teach_on_bench(bench, module, floor.catalog.standard("COB").value));

    Footprint warm;
    Footprint last;
    std::map<Verdict, int> verdicts;
    unsigned seed = 1;
    for (int number = 1; number <= lots; ++number) {
        const auto name = fmt::format("L-{}", number);
        const auto lot =
            open_lot(floor.session, floor.catalog,
                     {.lot = name, .module = "TINY", .size = lot_size, .production = true, .golden = golden});
        const auto recipe = recipe_for(floor.store, lot, {});
        // Each lot has its failures and a retake, which take other ways through the code.
        for (int unit = 0; unit < lot_size; ++seed) {
            const auto fault = seed % 12 == 0 ? sim::Fault::covered : sim::Fault::open_column;
            bench.simulation->seat(seed % 6 == 0 ? sim::faulty_unit(module.glass, fault, seed) : sim::good_unit(seed));
            const auto tested = inspect_on_bench(floor.session, {name, fmt::format("S{}", seed)}, recipe, bench);
            ++verdicts[tested.test->judgement.verdict];
            unit += tested.test->judgement.verdict == Verdict::retake ? 0 : 1;
            REQUIRE(verdicts[Verdict::retake] < number * lot_size);
        }
        close_lot(floor.session, name);
        prune_frames(floor.session);
        last = footprint();
        warm = number <= lots_to_warm_up ? last : warm;
        if (number <= 5 || number % 10 == 0) {
            fmt::print("{} units: heap {} kB, SQLite {} kB, resident {} kB, {} files, {} threads\n", number * lot_size,
                       last.heap_kb, last.sqlite_kb, last.resident_kb, last.files, last.threads);
        }
    }
    CHECK(verdicts[Verdict::pass] > verdicts[Verdict::major]);
    CHECK(verdicts[Verdict::major] >= lots);
    CHECK(verdicts[Verdict::retake] >= lots - 1);
    CHECK(db::audit(floor.store).intact());
    CHECK(last.files == warm.files);
    CHECK(last.threads <= 12 + cv::getNumberOfCPUs());
    // A sanitizer has its own heap, holds on to what is freed, and looks for leaks itself.
    if (mallinfo2().uordblks > 0) {
        CHECK(last.heap_kb - warm.heap_kb < rounds(150, 500) + 32 * cv::getNumberOfCPUs());
        CHECK(last.sqlite_kb < 4000);
        CHECK(last.resident_kb - warm.resident_kb < 16'000 * cv::getNumberOfCPUs());
    }
}
