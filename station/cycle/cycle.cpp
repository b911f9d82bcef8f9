#include "station/cycle/cycle.hpp"

#include <fmt/format.h>

#include <future>

#include "inspection/vision/teach.hpp"
#include "station/cycle/bench_values.hpp"
#include "station/cycle/darkroom.hpp"
#include "station/cycle/judge_readings.hpp"
#include "station/cycle/measure.hpp"
#include "station/cycle/supply_range.hpp"

namespace lcdqc {
namespace {

std::vector<cv::Mat> take_images(UnitUnderTest& unit, const Sequence& sequence) {
    Darkroom<cv::Mat> darkroom;
    for (const auto& step : sequence) {
        unit.show(step);
        darkroom.add(unit.photograph(), std::identity());
    }
    return darkroom.collect();
}

Darkroom<Frame> take_frames(UnitUnderTest& unit, const Recipe& recipe) {
    Darkroom<Frame> darkroom;
    for (const auto& step : recipe.sequence) {
        unit.show(step);
        darkroom.add(unit.photograph(), [&recipe, purpose = step.purpose](const cv::Mat& image) {
            return prepare_frame(image, purpose, recipe.golden);
        });
    }
    return darkroom;
}

Meanwhile<UnitResult> judge_meanwhile(Darkroom<Frame>&& darkroom, const Recipe& recipe) {
    return Meanwhile([&recipe, darkroom = std::move(darkroom)]() mutable {
        UnitResult result{.frames = darkroom.collect()};
        result.inspection = judge(result.frames, recipe.standard, recipe.golden);
        return result;
    });
}

UnitResult test_unit(Bench& bench, const Recipe& recipe) {
    const auto& taught = recipe.golden.bench_values;
    UnitUnderTest unit(bench, recipe.module, exposures_in(taught, bench.exposures));  // Off again on every way out.
    bench.watcher.stage(Stage::patterns);
    auto pictures = judge_meanwhile(take_frames(unit, recipe), recipe);
    bench.watcher.stage(Stage::supply_range);
    const auto trials = try_supply_range(unit, recipe);
    bench.watcher.stage(Stage::electrical);
    auto readings = measure_electrical(unit);

    auto result = pictures.get();
    auto& judgement = result.inspection.judgement;
    if (judgement.verdict == Verdict::retake) {
        return result;
    }
    if (unit.electrical().keys > 0 && readings.identified == true) {
        readings.keys = try_keys(unit);
    }
    judge_supply_range(trials, result.frames, recipe, result.inspection);
    judge_readings(readings, unit.electrical(), supply_current_in(taught), recipe.standard, judgement);
    judgement.verdict = verdict_of(judgement.findings);
    return result;
}

Judgement cut_short_by_current(const Recipe& recipe) {
    const double trip_ma = electrical_of(recipe.module).supply.trip_ma;
    Judgement judgement{
        .findings = {charge(recipe.standard, Kind::supply_current, {"current", trip_ma, trip_ma, Bound::at_most, "mA"},
                            fmt::format("it draws over {} mA, so the fixture cut its power", trip_ma))}};
    judgement.verdict = verdict_of(judgement.findings);
    for (const auto& item : recipe.standard.items) {
        if (item.method != Method::not_applicable && item.number != judgement.findings.front().item) {
            judgement.not_judged.push_back({item.number, "the power was cut"});
        }
    }
    return judgement;
}

void refuse_if_faulty(const ElectricalReadings& readings, const Module& module, const Standard& standard,
                      const std::string& name) {
    Judgement judgement;
    judge_readings(readings, electrical_of(module), readings.supply_ma, standard, judgement);
    if (!judgement.findings.empty()) {
        const auto& first = judgement.findings.front();
        throw std::invalid_argument(fmt::format("{} is no golden sample: {} ({}, {})", name, first.detail,
                                                value_text(first.measure), limit_text(first.measure)));
    }
}

}  // namespace

UnitResult inspect_unit(Bench& bench, const Recipe& recipe) {
    if (recipe.golden.simulated != bench.simulated()) {
        throw std::invalid_argument(bench.simulated()
                                        ? "the golden sample is from a real bench, and this one is virtual"
                                        : "the golden sample is simulated, and this bench is real");
    }
    UnitResult result;
    try {
        result = test_unit(bench, recipe);
    } catch (const StationFault& fault) {
        result.inspection.judgement = retake(fault.what());
    } catch (const OverCurrent&) {
        result.inspection.judgement = cut_short_by_current(recipe);
    }
    result.simulated = bench.simulated();
    return result;
}

Capture capture(Bench& bench, const Module& module, const Sequence& sequence) {
    UnitUnderTest unit(bench, module, bench.exposures);
    return {.images = take_images(unit, sequence), .simulated = bench.simulated()};
}

Golden teach_on_bench(Bench& bench, const Module& module, const Standard& standard, int count,
                      const std::function<void(int)>& seat) {
    std::vector<GoldenCapture> captures;
    auto exposures = bench.exposures;
    double mean_ma = 0;
    for (int index = 0; index < count; ++index) {
        if (seat) {
            seat(index);
        }
        UnitUnderTest unit(bench, module, exposures);
        const auto name = count == 1 ? "the seated unit" : fmt::format("unit {}", index + 1);
        captures.push_back({name, take_images(unit, make_sequence(module.glass))});
        const auto readings = measure_electrical(unit);
        refuse_if_faulty(readings, module, standard, name);
        mean_ma += readings.supply_ma / count;
        exposures = unit.exposures();
    }
    auto golden = teach_golden(module.model, module.glass, standard, captures);
    golden.simulated = bench.simulated();
    keep_exposures(golden.bench_values, exposures);
    keep_supply_current(golden.bench_values, mean_ma);
    return golden;
}

}  // namespace lcdqc
