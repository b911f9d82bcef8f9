#include "station/cli/command_line.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>

#include "db/trouble.hpp"
#include "station/catalog/names.hpp"

namespace lcdqc {
namespace {

using Values = std::vector<Mention>;

const std::vector<Argument> for_every_verb{
    {"--json", Given::flag, "Print one JSON document"},
    {"--db", Given::maybe, "The store; else LCDQC_DB, else the XDG data folder"},
    {"--inspector", Given::maybe, "Who is inspecting; else the login name"},
    {"--catalog", Given::maybe, "A folder of your own modules and standards; else LCDQC_CATALOG"},
};

// CLI11 would take a word in square brackets for a list, and split it at its commas.
constexpr char bracket_guard = '\x01';

/// In the reverse order that CLI11 wants.
std::vector<std::string> guarded_words(int argc, const char* const* argv) {
    std::vector<std::string> words(std::reverse_iterator(argv + argc), std::reverse_iterator(argv + 1));
    for (auto& word : words) {
        word.append(word.ends_with(']') ? 1 : 0, bracket_guard);
    }
    return words;
}

void declare(CLI::App& app, const Argument& argument, Values& values) {
    const auto& [name, given, help] = argument;
    if (given == Given::flag) {
        app.add_flag_callback(
            name,
            [&values, key = name] {
                values.push_back({key, {""}});
            },
            help);
        return;
    }
    const auto keep = [&values, key = name](const CLI::results_t& results) {
        for (auto& word : values.emplace_back(Mention{key, results}).values) {
            std::erase(word, bracket_guard);
        }
        return true;
    };
    auto* option = app.add_option(name, CLI::callback_t(keep), help)->type_name(name.starts_with('-') ? "VALUE" : "");
    option->required(given == Given::once || given == Given::one_or_more);
    if (given == Given::one_or_more || given == Given::any_number) {
        option->expected(1, -1)->allow_extra_args();
    }
    option->trigger_on_parse(name.starts_with('-') && (given == Given::repeatedly || given == Given::any_number));
}

/// Names the likeliest verb for a word that is none.
void refuse_unknown_verb(const CLI::App& app) {
    std::vector<std::string> verbs;
    for (const auto* verb : app.get_subcommands(nullptr)) {
        verbs.push_back(verb->get_name());
    }
    const auto words = app.remaining();
    if (!words.empty() && !words.front().starts_with('-') && !verbs.empty() && app.get_subcommands().empty()) {
        throw std::invalid_argument(
            fmt::format("unknown command \"{}\"; did you mean {}?", words.front(), nearest_name(words.front(), verbs)));
    }
    for (const auto* verb : app.get_subcommands()) {
        refuse_unknown_verb(*verb);
    }
}

Exit parse_and_run(const Commands& commands, int argc, const char* const* argv) {
    CLI::App program("Test and inspection station for LCD modules", "lcdqc");
    program.set_version_flag("--version", "lcdqc " LCDQC_VERSION);
    program.require_subcommand(1)->fallthrough();
    program.footer("--json, --db, --inspector and --catalog go before or after any command.");
    Values values;
    for (const auto& argument : for_every_verb) {
        declare(program, argument, values);
    }
    std::map<std::string, CLI::App*> verbs;
    for (const auto& command : commands) {
        const auto space = command.verb.rfind(' ');
        auto* heading = space == std::string::npos ? &program : verbs.at(command.verb.substr(0, space));
        auto* verb = verbs[command.verb] = heading->add_subcommand(command.verb.substr(space + 1), command.help);
        verb->require_subcommand(command.run == nullptr ? 1 : 0, 1);
        for (const auto& argument : command.arguments) {
            declare(*verb, argument, values);
        }
    }
    try {
        program.parse(guarded_words(argc, argv));
    } catch (const CLI::Success& help) {
        return static_cast<Exit>(program.exit(help));
    } catch (const CLI::ParseError& error) {
        refuse_unknown_verb(program);
        // CLI11 quotes the words that it did not expect.
        if (const std::string_view said = error.what();
            said.find("://") != std::string_view::npos || said.find("password") != std::string_view::npos) {
            throw std::invalid_argument("a connection goes after --plant, in quotes; see --help");
        }
        throw std::invalid_argument(fmt::format("{}; see --help", error.what()));
    }
    // A verb is listed after its heading, so the last one parsed is the innermost.
    const auto chosen = std::find_if(commands.rbegin(), commands.rend(),
                                     [&](const Command& command) { return verbs.at(command.verb)->parsed(); });
    return chosen->run(Invocation(values));
}

Exit complain(const std::exception& error, Exit code) {
    auto line = trimmed(db::explain(error));
    std::ranges::replace_if(
        line, [](unsigned char letter) { return letter < ' '; }, ' ');
    // Not fmt::print, which would throw if this too is on the full disk.
    std::fprintf(stderr, "lcdqc: %s\n", line.c_str());
    return code;
}

}  // namespace

Exit run_command_line(const Commands& commands, int argc, const char* const* argv) {
    // A file that reaches its size limit then fails like one on a full disk.
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        const auto exit = parse_and_run(commands, argc, argv);
        if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) {
            return exit;
        }
    } catch (const std::invalid_argument& refusal) {
        return complain(refusal, Exit::refused);
    } catch (const std::exception& fault) {
        if (std::ferror(stdout) == 0) {
            return complain(fault, Exit::no_verdict);
        }
    }
    // Lest a script take it that nothing happened, and ship again.
    return complain(std::runtime_error("the answer cannot be written to standard output; whatever the command "
                                       "recorded stands, so look before you repeat it"),
                    Exit::no_verdict);
}

}  // namespace lcdqc
