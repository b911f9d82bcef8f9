#include "station/cli/photograph_arguments.hpp"

#include <fmt/format.h>

#include "station/files/dots_file.hpp"
#include "station/files/picture_file.hpp"
#include "station/files/sequence_file.hpp"
#include "station/files/text_file.hpp"

namespace lcdqc {
namespace {

/// With `row_by_row`, each of several --text in a row gives more rows of one pattern.
std::vector<Shown> patterns_in(const Invocation& call, bool row_by_row) {
    std::vector<Shown> patterns;
    std::string last;
    for (const auto& [name, values] : call.mentions()) {
        if (name == "--expect") {
            patterns.push_back({.dots = read_dots_file(values.front())});
        } else if (name == "--step") {
            patterns.push_back({.step = values.front()});
        } else if (name == "--text") {
            auto& rows = (row_by_row && last == name ? patterns.back() : patterns.emplace_back()).text;
            rows.insert(rows.end(), values.begin(), values.end());
        }
        last = name;
    }
    return patterns;
}

}  // namespace

std::vector<Argument> with_patterns(std::vector<Argument> arguments) {
    arguments.insert(
        arguments.end(),
        {{"--expect", Given::repeatedly, "A text file of the dots that the module shows, one line of digits a row"},
         {"--text", Given::any_number, "Or the text that it shows, one argument a row"},
         {"--step", Given::repeatedly, "Or the step of its sequence that it shows, such as checker"}});
    return arguments;
}

bool names_a_pattern(const Invocation& call) {
    return call.has("--expect") || call.has("--text") || call.has("--step");
}

std::vector<Shown> patterns_named(const Invocation& call, std::size_t photographs) {
    const auto named = std::ranges::count_if(call.mentions(), [](const Mention& mention) {
        return mention.name == "--expect" || mention.name == "--text" || mention.name == "--step";
    });
    auto patterns = patterns_in(call, static_cast<std::size_t>(named) > photographs);
    if (patterns.size() != photographs) {
        throw std::invalid_argument(
            fmt::format("say what the module shows with either --expect DOTS, --text ROW... or --step NAME{}",
                        photographs > 1 ? fmt::format(", once for each of the {} photographs", photographs) : ""));
    }
    return patterns;
}

std::vector<PhotographFile> photographs_named(const Invocation& call, const std::vector<std::string>& paths) {
    std::vector<PhotographFile> files;
    for (auto& shown : patterns_named(call, paths.size())) {
        const auto& path = paths[files.size()];
        files.push_back({path, read_file(path, most_photograph_bytes), std::move(shown), is_simulated_frame(path)});
    }
    return files;
}

void check_picture_argument(const Invocation& call, const std::vector<std::string>& photographs) {
    if (const auto picture = call.maybe("--picture")) {
        check_picture_name(*picture);
        for (const auto& photograph : photographs) {
            if (std::error_code missing; std::filesystem::equivalent(*picture, photograph, missing)) {
                throw std::invalid_argument(fmt::format("--picture {} would overwrite the photograph", *picture));
            }
        }
    }
}

}  // namespace lcdqc
