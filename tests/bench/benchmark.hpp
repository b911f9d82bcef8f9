#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace lcdqc::bench {

/// Defining one at namespace scope adds it to `./run bench`, which runs those named, or all.
struct Benchmark {
    Benchmark(std::string name, void (*run)());
};

/// By the wall clock: the least of several runs, since other work on the machine only ever adds.
double seconds_of(const std::function<void()>& work, int runs = 1);

/// Prints a figure beside its target. Missing one fails the whole run.
void hold_to(std::string_view what, double figure, double at_most);

}  // namespace lcdqc::bench
