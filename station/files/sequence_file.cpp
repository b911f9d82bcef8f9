#include "station/files/sequence_file.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "station/catalog/names.hpp"
#include "station/files/json_text.hpp"
#include "station/files/text_file.hpp"

namespace lcdqc {
namespace {

constexpr auto file_name = "sequence.json";
constexpr std::size_t max_bytes = 20 * megabyte;

nlohmann::json steps_json(const Sequence& sequence) {
    auto steps = nlohmann::json::array();
    for (const auto& step : sequence) {
        steps.push_back({{"name", step.name()},
                         {"power", step.power},
                         {"backlight", step.backlight},
                         {"lamp", step.lamp},
                         {"dots", step.dots.to_text()}});
    }
    return steps;
}

/// Keys that others have added to a step do no harm.
bool holds(const nlohmann::json& steps, const nlohmann::json& wanted) {
    return steps.is_array() &&
           std::equal(steps.begin(), steps.end(), wanted.begin(), wanted.end(), [](const auto& step, const auto& want) {
               return std::all_of(want.items().begin(), want.items().end(), [&](const auto& entry) {
                   return step.contains(entry.key()) && step[entry.key()] == entry.value();
               });
           });
}

}  // namespace

void write_sequence_file(const std::filesystem::path& folder, const Module& module, bool simulated) {
    nlohmann::json document{
        {"module", module.model}, {"levels", module.glass.levels}, {"steps", steps_json(make_sequence(module.glass))}};
    if (simulated) {
        document["simulated"] = true;
    }
    write_file(folder / file_name, document.dump(1) + "\n");
}

SequenceFile read_sequence_file(const std::filesystem::path& folder, const Module& module) {
    const auto path = folder / file_name;
    auto document = parse_json(to_plain_utf8(read_file(path, max_bytes)), path.string());
    if (!document.is_object() || !document["module"].is_string()) {
        throw std::invalid_argument(fmt::format("{} is not a sequence file", path.string()));
    }
    const auto model = document["module"].get<std::string>();
    if (!same_name(model, module.model)) {
        throw std::invalid_argument(
            fmt::format("{} is a capture of {}, not of {}", folder.string(), model.substr(0, 100), module.model));
    }
    auto sequence = make_sequence(module.glass);
    if (!holds(document["steps"], steps_json(sequence))) {
        throw std::invalid_argument(
            fmt::format("{} does not hold the steps that `lcdqc patterns {}` writes", path.string(), module.model));
    }
    return {.sequence = std::move(sequence), .simulated = document["simulated"] == true};
}

bool is_simulated_frame(const std::filesystem::path& image) {
    const auto path = std::filesystem::weakly_canonical(image).replace_filename(file_name);
    if (!std::filesystem::is_regular_file(path)) {
        return false;
    }
    auto document = parse_json(to_plain_utf8(read_file(path, max_bytes)), path.string());
    return document.is_object() && document["simulated"] == true;
}

}  // namespace lcdqc
