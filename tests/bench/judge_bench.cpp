#include <fmt/format.h>

#include <chrono>

#include "fixtures/cameras/image_file.hpp"
#include "fixtures/virtual/renderer.hpp"
#include "inspection/vision/judge.hpp"
#include "station/files/capture_folder.hpp"
#include "station/files/golden_file.hpp"
#include "tests/bench/benchmark.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/scratch.hpp"

using namespace lcdqc;
using namespace lcdqc::bench;
using namespace lcdqc::testing;

namespace {

constexpr int runs = 5;

/// A golden sample and a unit with a spot, a bubble and a fibre that are all allowed, as JPEG captures.
struct Captured {
    Captured(const std::string& model, double pixel_mm) : module(module_named(model)) {
        const sim::Rig rig{.pixel_mm = pixel_mm};
        auto unit = sim::good_unit(2);
        unit.marks = {
            .spots = {{{5, 3}, 0.2, 0.2}}, .bubbles = {{{15, 4}, 0.4}}, .lines = {{{25, 4}, 2, 0.04, 30, 20}}};
        for (const auto& [name, seated] : {std::pair("good", sim::good_unit(1)), std::pair("unit", unit)}) {
            write_capture(scratch / name, module,
                          {sim::render_sequence(module.glass, rig, seated, make_sequence(module.glass)), true});
        }
        succeed({program_path(), "golden", model, "good", "--out", "golden"});
        megapixels = read_golden_file(scratch / "golden").rig.frame.area() / 1e6;
    }

    Outcome succeed(const std::vector<std::string>& command) const {
        auto outcome = scratch.run(command);
        if (outcome.exit_code != 0) {
            throw std::runtime_error(outcome.out + outcome.err);
        }
        return outcome;
    }

    [[nodiscard]] double judge_seconds() const {
        return seconds_of(
            [&] {
                succeed({program_path(), "judge", module.model, "unit", "--golden", "golden"});
            },
            runs);
    }

    [[nodiscard]] double decode_seconds() const {
        return seconds_of(
            [&] {
                for (const auto& step : make_sequence(module.glass)) {
                    read_image(scratch / "unit" / (step.name() + ".jpg"), Channels::colour);
                }
            },
            runs);
    }

    [[nodiscard]] double peak_gib() const {
        const auto kib =
            succeed({"time", "-f", "%M", program_path(), "judge", module.model, "unit", "--golden", "golden"}).err;
        return std::stod(kib) / 1024 / 1024;
    }

    void print_stages() const {
        const auto golden = read_golden_file(scratch / "golden");
        auto start = std::chrono::steady_clock::now();
        const auto stage_ended = [&](std::string_view stage) {
            const auto now = std::chrono::steady_clock::now();
            fmt::print("  {} {:.0f}", stage,
                       std::chrono::duration<double, std::milli>(now - std::exchange(start, now)).count());
        };
        const auto capture = read_capture(scratch / "unit", module);
        stage_ended("ms: decoding");
        const auto frames = prepare_frames(capture.images, golden);
        stage_ended("shrinking");
        judge(frames, standard_of(module.model), golden, stage_ended);
        fmt::print("\n");
    }

    Module module;
    Scratch scratch;
    double megapixels = 0;
};

const Benchmark judging("judge", [] {
    for (const auto& model : four_models) {
        const Captured captured(model, 0.015);
        const double seconds = captured.judge_seconds();
        hold_to(fmt::format("{}, {:.1f} MP, {:.2f} s: judge over one thread's decoding", model, captured.megapixels,
                            seconds),
                seconds / captured.decode_seconds(), 1.5);
        captured.print_stages();
    }
    const Captured large(grey_model, 0.0113);
    const Captured small(grey_model, 0.0195);
    hold_to(fmt::format("GiB at {:.1f} MP", large.megapixels), large.peak_gib(), 1);
    hold_to(fmt::format("time a pixel at {:.1f} MP over that at {:.1f} MP", large.megapixels, small.megapixels),
            large.judge_seconds() / large.megapixels / (small.judge_seconds() / small.megapixels), 1.15);
});

}  // namespace
