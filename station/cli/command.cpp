#include "station/cli/command.hpp"

#include <fmt/format.h>
#include <pwd.h>
#include <unistd.h>

#include <charconv>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "station/catalog/catalog.hpp"
#include "station/catalog/names.hpp"

namespace lcdqc {
namespace {

std::optional<std::string> environment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr && *value != '\0' ? std::optional<std::string>(value) : std::nullopt;
}

std::filesystem::path xdg_folder(const char* variable, const char* under_home) {
    const std::filesystem::path home = environment("HOME").value_or(".");
    return std::filesystem::path(environment(variable).value_or(home / under_home)) / "lcdqc";
}

template <typename Number>
Number parse(const std::string& name, const std::string& typed, Number least, Number most, const char* what) {
    const auto text = trimmed(typed);
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size() || !(value >= least && value <= most)) {
        throw std::invalid_argument(
            fmt::format("{} must be {} from {} to {}, not \"{}\"", name, what, least, most, text));
    }
    return value;
}

}  // namespace

std::filesystem::path configuration_folder() {
    return xdg_folder("XDG_CONFIG_HOME", ".config");
}

Invocation::Invocation(std::vector<Mention> mentions) : mentions_(std::move(mentions)) {
    for (const auto& [name, values] : mentions_) {
        auto& all = values_[name];
        all.insert(all.end(), values.begin(), values.end());
    }
}

std::optional<std::string> Invocation::maybe(const std::string& name) const {
    return has(name) ? std::optional(text(name)) : std::nullopt;
}

std::vector<std::string> Invocation::all(const std::string& name) const {
    return has(name) ? values_.at(name) : std::vector<std::string>{};
}

int Invocation::whole_number(const std::string& name, int least, int most) const {
    return parse(name, text(name), least, most, "a whole number");
}

double Invocation::number(const std::string& name, double least, double most) const {
    return parse(name, text(name), least, most, "a number");
}

Catalog Invocation::catalog() const {
    const auto named = has("--catalog") ? maybe("--catalog") : environment("LCDQC_CATALOG");
    if (named && !std::filesystem::is_directory(*named)) {
        throw std::invalid_argument(fmt::format("the catalog {} is not a folder", *named));
    }
    return Catalog::load(named.value_or(configuration_folder() / "catalog"));
}

std::filesystem::path Invocation::store_path() const {
    return maybe("--db").value_or(
        environment("LCDQC_DB").value_or(xdg_folder("XDG_DATA_HOME", ".local/share") / "lcdqc.db"));
}

std::string Invocation::inspector() const {
    if (!has("--inspector")) {
        const passwd* user = getpwuid(getuid());
        return user != nullptr ? user->pw_name : fmt::format("user {}", getuid());
    }
    auto name = trimmed(text("--inspector"));
    if (name.empty()) {
        throw std::invalid_argument("--inspector is blank");
    }
    return name;
}

void Invocation::answer(const nlohmann::json& document, const std::string& for_a_person) const {
    if (has("--json")) {
        fmt::print("{}\n", document.dump(2, ' ', false, nlohmann::json::error_handler_t::replace));
    } else {
        fmt::print("{}{}", for_a_person, for_a_person.ends_with('\n') ? "" : "\n");
    }
}

}  // namespace lcdqc
