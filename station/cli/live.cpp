#include "station/cli/live.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "station/bench/open_bench.hpp"
#include "station/bench/sighting.hpp"
#include "station/cli/typed_line.hpp"
#include "station/cycle/measure.hpp"

namespace lcdqc {

Argument bench_argument() {
    return {"--bench", Given::maybe,
            "A bench file, or \"virtual\"; else LCDQC_BENCH, else bench.toml in your settings"};
}

Bench bench_for(const Invocation& call, const Module& module) {
    return open_bench(call.maybe("--bench").value_or(""), module);
}

Golden teach_live(const Invocation& call, const Module& module, const Standard& standard) {
    constexpr int most_units = 20;
    const int count = call.has("--units") ? call.whole_number("--units", 1, most_units) : 1;
    auto bench = bench_for(call, module);
    const AbortOnSignal guard(bench);
    return teach_on_bench(bench, module, standard, count, [&](int index) {
        if (bench.simulation) {
            bench.simulation->seat(sim::good_unit(index));
        } else if (count > 1) {
            fmt::print(stderr, "Seat good unit {} of {} and press Enter\n", index + 1, count);
            if (std::string line; !read_typed_line(line)) {
                throw Aborted();
            }
        }
    });
}

Exit look_live(const Invocation& call, const Module& module, const Bitmap& dots,
               const std::function<Exit(const Sight&)>& report) {
    if (call.has("--watch") && call.has("--json")) {
        throw std::invalid_argument("--watch is for a person; --json prints one document");
    }
    auto bench = bench_for(call, module);
    const AbortOnSignal guard(bench);
    UnitUnderTest unit(bench, module, bench.exposures);
    auto exit = report(look_at(unit, dots));
    try {
        while (call.has("--watch")) {
            fmt::print("\n");
            std::fflush(stdout);
            exit = report(look_at(unit, dots));
        }
    } catch (const Aborted&) {
        // Ctrl-C is how watching ends.
    }
    return exit;
}

}  // namespace lcdqc
