#include "station/cli/photograph_arguments.hpp"

#include <fmt/format.h>

#include "station/files/dots_file.hpp"
#include "station/files/picture_file.hpp"
#include "station/files/sequence_file.hpp"
#include "station/files/text_file.hpp"

namespace lcdqc {
namespace {

bool is_pattern(const Mention& mention) {
    return mention.name == "--expect" || mention.name == "--text" || mention.name == "--step";
}

/// Where there are more of them than photographs, each of several --text in a row gives more rows of one pattern.
std::vector<Mention> pattern_mentions(const Invocation& call, std::size_t photographs) {
    const bool row_by_row = static_cast<std::size_t>(std::ranges::count_if(call.mentions(), is_pattern)) > photographs;
    std::vector<Mention> patterns;
    std::string last;
    for (const auto& mention : call.mentions()) {
        if (row_by_row && mention.name == "--text" && last == "--text") {
            std::ranges::copy(mention.values, std::back_inserter(patterns.back().values));
        } else if (is_pattern(mention)) {
            patterns.push_back(mention);
        }
        last = mention.name;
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
    return std::ranges::any_of(call.mentions(), is_pattern);
}

std::vector<Shown> patterns_named(const Invocation& call, std::size_t photographs) {
    const auto mentions = pattern_mentions(call, photographs);
    if (mentions.size() != photographs) {
        throw std::invalid_argument(
            fmt::format("say what the module shows with either --expect DOTS or --text ROW..., or with --step NAME{}",
                        photographs > 1 ? fmt::format(", once for each of the {} photographs", photographs) : ""));
    }
    std::vector<Shown> patterns;
    patterns.reserve(mentions.size());
    for (const auto& [name, values] : mentions) {
        patterns.push_back(name == "--expect" ? Shown{.dots = read_dots_file(values.front())}
                           : name == "--step" ? Shown{.step = values.front()}
                                              : Shown{.text = values});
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
