#include "tests/bench/benchmark.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>
#include <vector>

namespace lcdqc::bench {
namespace {

std::map<std::string, void (*)()>& benchmarks() {
    static std::map<std::string, void (*)()> by_name;
    return by_name;
}

int missed_targets = 0;

}  // namespace

Benchmark::Benchmark(std::string name, void (*run)()) {
    benchmarks().emplace(std::move(name), run);
}

double seconds_of(const std::function<void()>& work, int runs) {
    double least = INFINITY;
    for (int run = 0; run < runs; ++run) {
        const auto start = std::chrono::steady_clock::now();
        work();
        least = std::min(least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    return least;
}

void hold_to(std::string_view what, double figure, double at_most) {
    const bool met = figure <= at_most;
    missed_targets += met ? 0 : 1;
    fmt::print("{}: {:.2f} (at most {}){}\n", what, figure, at_most, met ? "" : "  MISSED");
    std::fflush(stdout);
}

}  // namespace lcdqc::bench

int main(int argc, char** argv) {
    using namespace lcdqc::bench;
    const std::vector<std::string> wanted(argv + 1, argv + argc);
    for (const auto& name : wanted) {
        if (!benchmarks().contains(name)) {
            fmt::print(stderr, "there is no benchmark named {}\n", name);
            return 2;
        }
    }
    for (const auto& [name, run] : benchmarks()) {
        if (wanted.empty() || std::ranges::count(wanted, name) > 0) {
            fmt::print("\n== {}\n", name);
            run();
        }
    }
    return missed_targets == 0 ? 0 : 1;
}
