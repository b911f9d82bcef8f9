#include <fmt/format.h>

#include <array>
#include <nlohmann/json.hpp>

#include "fixtures/virtual/planting.hpp"
#include "fixtures/virtual/virtual_bench.hpp"
#include "station/bench/characterize.hpp"
#include "station/bench/doctor.hpp"
#include "station/bench/open_bench.hpp"
#include "station/catalog/catalog.hpp"
#include "station/catalog/names.hpp"
#include "station/cli/live.hpp"
#include "station/cli/verbs.hpp"
#include "station/cycle/bench_values.hpp"
#include "station/files/golden_file.hpp"

namespace lcdqc {
namespace {

const char* mark_of(bool simulated) {
    return simulated ? " (simulated)" : "";
}

void seat_planted_unit(const Invocation& call, const Bench& bench, const Glass& glass) {
    if (!bench.simulation) {
        throw std::invalid_argument("--fault and --seed are for --bench virtual");
    }
    const auto seed = static_cast<unsigned>(call.has("--seed") ? call.whole_number("--seed", 0, 1'000'000'000) : 1);
    if (!call.has("--fault")) {
        bench.simulation->seat(sim::good_unit(seed));
        return;
    }
    std::vector<std::string_view> names;
    for (const auto fault : sim::faults_of(glass)) {
        if (same_name(names.emplace_back(name_of(fault)), call.text("--fault"))) {
            bench.simulation->seat(sim::faulty_unit(glass, fault, seed));
            return;
        }
    }
    throw std::invalid_argument(fmt::format("--fault must be one of {}", fmt::join(names, ", ")));
}

Exit capture_unit(const Invocation& call) {
    const auto catalog = call.catalog();
    const auto& module = catalog.module(call.text("MODULE")).value;
    BenchValues taught;
    if (const auto file = call.maybe("--golden")) {
        taught =
            make_recipe(module, catalog.standard(module.standard).value, read_golden_file(*file)).golden.bench_values;
    }
    auto bench = bench_for(call, module);
    bench.exposures = exposures_in(taught, bench.exposures);
    if (call.has("--fault") || call.has("--seed")) {
        seat_planted_unit(call, bench, module.glass);
    }
    const AbortOnSignal guard(bench);
    const auto taken = capture(bench, module, make_sequence(module.glass));
    const auto& folder = call.text("--out");
    write_capture(folder, module, taken);
    call.answer(
        {{"module", module.model}, {"folder", folder}, {"frames", taken.images.size()}, {"simulated", taken.simulated}},
        fmt::format("Wrote {} frames to {}{}", taken.images.size(), folder, mark_of(taken.simulated)));
    return Exit::done;
}

Exit doctor(const Invocation& call) {
    const auto catalog = call.catalog();
    const auto& module = catalog.module(call.text("MODULE")).value;
    auto checks = examine_host(call.store_path());
    std::optional<Bench> bench;
    try {
        bench = assemble_bench(call.maybe("--bench").value_or(""), module);
    } catch (const std::invalid_argument& mistake) {
        checks.push_back(Check::from_fault("bench file", mistake.what()));
    }
    if (bench) {
        const AbortOnSignal guard(*bench);
        const auto more =
            examine_bench(*bench, module, catalog.standard(module.standard).value, call.maybe("--golden"));
        checks.insert(checks.end(), more.begin(), more.end());
    }

    const bool simulated = bench && bench->simulated();
    const bool ready = std::ranges::count(checks, Check::State::failed, &Check::state) == 0;
    auto list = nlohmann::json::array();
    std::string text;
    for (const auto& [name, state, detail, remedy] : checks) {
        const auto* word = std::array{"ok", "warning", "failed", "skipped"}.at(static_cast<std::size_t>(state));
        list.push_back({{"name", name}, {"state", word}, {"detail", detail}, {"remedy", remedy}});
        text += fmt::format("{:<8} {:<16} {}\n", word, name, detail);
        text += remedy.empty() ? "" : fmt::format("{:<26}To mend: {}\n", "", remedy);
    }
    call.answer(
        {{"module", module.model}, {"ready", ready}, {"simulated", simulated}, {"checks", list}},
        text + fmt::format("The bench is {}ready for {}{}", ready ? "" : "not ", module.model, mark_of(simulated)));
    return ready ? Exit::done : Exit::no;
}

const char* word_for(Conformity conformity) {
    return std::array{"meets", "fails", "unresolved"}.at(static_cast<std::size_t>(conformity));
}

nlohmann::json to_document(const ContrastPoint& point) {
    return {{"drive_v", point.drive_v ? nlohmann::json(*point.drive_v) : nlohmann::json()}, {"ratio", point.ratio}};
}

Exit first_article(const Invocation& call) {
    const auto catalog = call.catalog();
    const auto& module = catalog.module(call.text("MODULE")).value;
    auto bench = bench_for(call, module);
    const AbortOnSignal guard(bench);
    const auto article = characterize(bench, module, catalog.standard(module.standard).value);

    nlohmann::json document{
        {"module", module.model}, {"simulated", bench.simulated()}, {"curve", nlohmann::json::array()}};
    auto text = fmt::format("{}{}\n", module.model, mark_of(bench.simulated()));
    const auto best = std::ranges::max_element(article.curve, {}, &ContrastPoint::ratio);
    for (const auto& point : article.curve) {
        constexpr double bar_width = 40;
        document["curve"].push_back(to_document(point));
        text += fmt::format("  {:5.2f} V {:5.1f}  {}{}\n", point.drive_v.value(), point.ratio,
                            std::string(std::lround(bar_width * point.ratio / best->ratio), '#'),
                            &point == &*best ? " best" : "");
    }
    document["best"] = best != article.curve.end() ? to_document(*best) : nlohmann::json();
    document["contrast"] = to_document(article.typical);
    document["contrast"].update({{"limit", article.least_ratio}, {"result", word_for(article.contrast())}});
    text += fmt::format("Contrast  {:.1f}{} (at least {}): {}\n", article.typical.ratio,
                        article.typical.drive_v ? fmt::format(" at {:.2f} V", *article.typical.drive_v) : "",
                        article.least_ratio, word_for(article.contrast()));
    for (const auto& [key, title, response] :
         {std::tuple("rise", "Rise", article.rise), std::tuple("fall", "Fall", article.fall)}) {
        document[key] = {{"ms", response.ms},
                         {"resolution_ms", response.resolution_ms},
                         {"limit_ms", response.limit_ms},
                         {"result", word_for(response.conformity())}};
        text += fmt::format("{:<10}{:.0f} ± {:.0f} ms (at most {}): {}\n", title, response.ms,
                            std::ceil(response.resolution_ms), response.limit_ms, word_for(response.conformity()));
    }
    call.answer(document, text);
    const std::array results{article.contrast(), article.rise.conformity(), article.fall.conformity()};
    const auto any = [&](Conformity result) { return std::ranges::count(results, result) > 0; };
    return any(Conformity::fails) ? Exit::no : any(Conformity::unresolved) ? Exit::no_verdict : Exit::done;
}

}  // namespace

Commands bench_commands() {
    const Argument module{"MODULE", Given::once, "The model that is seated"};
    return {{"doctor",
             "Check the bench with a good unit seated, and say how to mend it",
             {module, bench_argument(), {"--golden", Given::maybe, "The golden file to check"}},
             doctor},
            {"capture",
             "Photograph the seated unit into a capture folder",
             {module,
              {"--out", Given::once, "The folder to write"},
              bench_argument(),
              {"--golden", Given::maybe, "Use the camera settings that this golden file was taught with"},
              {"--fault", Given::maybe, "On the virtual bench: the fault to plant, such as dark-spot"},
              {"--seed", Given::maybe, "On the virtual bench: which unit to seat"}},
             capture_unit},
            {"characterize",
             "Measure a first article's contrast against drive voltage, and its response times",
             {module, bench_argument()},
             first_article}};
}

}  // namespace lcdqc
