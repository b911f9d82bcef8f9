#pragma once

#include <filesystem>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

namespace lcdqc {

class Catalog;

/// The program's exit codes. A std::invalid_argument ends in `refused`, any other exception in `no_verdict`.
enum class Exit { done = 0, no = 1, refused = 2, no_verdict = 3 };

/// How often an argument is given.
/// `repeatedly` takes one value each time that it is named.
enum class Given { once, maybe, repeatedly, one_or_more, any_number, flag };

struct Argument {
    std::string name;  ///< "--out" for an option, "MODULE" for a positional argument.
    Given given = Given::once;
    std::string help;
};

/// One naming of an option, with the values that followed it.
struct Mention {
    std::string name;
    std::vector<std::string> values;
};

/// One command line, parsed. Arguments are looked up by their `Argument::name`.
class Invocation {
public:
    explicit Invocation(std::vector<Mention> mentions);

    [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
    [[nodiscard]] const std::string& text(const std::string& name) const { return values_.at(name).back(); }
    [[nodiscard]] std::optional<std::string> maybe(const std::string& name) const;
    [[nodiscard]] std::vector<std::string> all(const std::string& name) const;
    /// Options that may be named several times are in the order typed.
    [[nodiscard]] const std::vector<Mention>& mentions() const { return mentions_; }
    [[nodiscard]] int whole_number(const std::string& name, int least, int most) const;
    [[nodiscard]] double number(const std::string& name, double least, double most) const;

    /// The built-in catalog under `--catalog`, else LCDQC_CATALOG, else the XDG configuration folder.
    [[nodiscard]] Catalog catalog() const;
    /// `--db`, else LCDQC_DB, else a file in the XDG data folder.
    [[nodiscard]] std::filesystem::path store_path() const;
    /// `--inspector`, else the login name.
    [[nodiscard]] std::string inspector() const;

    /// Prints the document under `--json`, and otherwise the text for a person.
    void answer(const nlohmann::json& document, const std::string& for_a_person) const;

private:
    std::vector<Mention> mentions_;
    std::map<std::string, std::vector<std::string>> values_;
};

/// A verb as data, so that only one file need compile CLI11.
struct Command {
    std::string verb;  ///< "judge", or "lot open".
    std::string help;
    std::vector<Argument> arguments;
    Exit (*run)(const Invocation&) = nullptr;  ///< Null for a heading such as "lot", listed before its verbs.
};

using Commands = std::vector<Command>;

/// The user's folder of settings: $XDG_CONFIG_HOME/lcdqc.
std::filesystem::path configuration_folder();

}  // namespace lcdqc
