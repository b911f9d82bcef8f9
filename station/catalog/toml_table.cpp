#include "station/catalog/toml_table.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <cmath>
#include <set>

#include "station/catalog/names.hpp"
#include "station/files/text_file.hpp"

namespace lcdqc {
namespace {

constexpr std::size_t max_text_bytes = 2000;
constexpr std::size_t max_list_entries = 1000;
constexpr int max_dots = 5000;

/// toml++ bounds the nesting of brackets, but a key such as a.a.a... can be long enough to overflow its stack.
void refuse_endless_keys(std::string_view text, const std::string& file) {
    int dots = 0;
    for (std::size_t at = 1; at < text.size(); ++at) {
        dots += text[at] == '.' && text[at - 1] != '.' ? 1 : 0;
    }
    if (dots > max_dots) {
        throw std::invalid_argument(fmt::format("{} has over {} dots in its keys, numbers and words", file, max_dots));
    }
}

struct Document {
    std::string file;
    toml::table root;
    std::set<const toml::node*> read;
};

}  // namespace

struct TomlTable::State {
    std::shared_ptr<Document> document;
    const toml::table* table;
    std::string prefix;

    [[noreturn]] void refuse(std::string_view key, const std::string& complaint) const {
        const toml::node* node = table->get(key);
        const auto line = std::max((node != nullptr ? node : table)->source().begin.line, 1U);
        throw std::invalid_argument(fmt::format("{}:{}: {}{}: {}", document->file, line, prefix, key, complaint));
    }

    [[nodiscard]] const toml::node& node(std::string_view key) const {
        if (const toml::node* found = table->get(key)) {
            document->read.insert(found);
            if (found->is_array() && found->as_array()->size() > max_list_entries) {
                refuse(key, fmt::format("has over {} entries", max_list_entries));
            }
            return *found;
        }
        for (const auto& [other, value] : *table) {
            if (!document->read.contains(&value) && is_misspelling(other.str(), key)) {
                refuse(other.str(), fmt::format("unknown key; did you mean {}?", key));
            }
        }
        refuse(key, "is missing");
    }

    [[nodiscard]] std::string text_of(const toml::value<std::string>& value, std::string_view key) const {
        if (value.get().size() > max_text_bytes) {
            refuse(key, fmt::format("is over {} bytes long", max_text_bytes));
        }
        return trimmed(value.get());
    }

    [[nodiscard]] TomlTable below(const toml::table& child, std::string_view key) const {
        return TomlTable(std::make_shared<State>(State{document, &child, fmt::format("{}{}.", prefix, key)}));
    }
};

TomlTable TomlTable::parse(std::string_view text, const std::string& file) {
    auto document = std::make_shared<Document>(Document{.file = file});
    refuse_endless_keys(text, file);
    try {
        document->root = toml::parse(to_plain_utf8(text));
    } catch (const toml::parse_error& error) {
        const bool encoding = error.description().find("utf-8") != std::string_view::npos;
        throw std::invalid_argument(
            fmt::format("{}:{}: {}", file, error.source().begin.line,
                        encoding ? "the text is in an unknown encoding; save the file as UTF-8" : error.description()));
    }
    return TomlTable(std::make_shared<State>(State{document, &document->root, ""}));
}

bool TomlTable::has(std::string_view key) const {
    return state_->table->contains(key);
}

void TomlTable::refuse(std::string_view key, const std::string& complaint) const {
    state_->refuse(key, complaint);
}

TomlTable TomlTable::table(std::string_view key) const {
    const auto* child = state_->node(key).as_table();
    if (child == nullptr) {
        refuse(key, "must be a table");
    }
    return state_->below(*child, key);
}

std::vector<TomlTable> TomlTable::tables(std::string_view key) const {
    const auto* array = state_->node(key).as_array();
    if (array == nullptr || !(array->empty() || array->is_array_of_tables())) {
        refuse(key, "must be a list of tables");
    }
    std::vector<TomlTable> children;
    for (const auto& child : *array) {
        children.push_back(state_->below(*child.as_table(), key));
    }
    return children;
}

std::string TomlTable::text(std::string_view key) const {
    const auto* value = state_->node(key).as_string();
    if (value == nullptr) {
        refuse(key, "must be text in quotes");
    }
    return state_->text_of(*value, key);
}

std::vector<std::string> TomlTable::texts(std::string_view key) const {
    const auto* array = state_->node(key).as_array();
    if (array == nullptr || !(array->empty() || array->is_homogeneous(toml::node_type::string))) {
        refuse(key, "must be a list of texts in quotes");
    }
    std::vector<std::string> values;
    for (const auto& value : *array) {
        values.push_back(state_->text_of(*value.as_string(), key));
    }
    return values;
}

bool TomlTable::flag(std::string_view key) const {
    const auto* value = state_->node(key).as_boolean();
    if (value == nullptr) {
        refuse(key, "must be true or false");
    }
    return value->get();
}

double TomlTable::number(std::string_view key, double least, double most) const {
    const auto& node = state_->node(key);
    const double value = node.is_number() ? node.value_or(std::nan("")) : std::nan("");
    if (!(value >= least && value <= most)) {
        refuse(key, fmt::format("must be a number from {} to {}", least, most));
    }
    return value;
}

int TomlTable::whole_number(std::string_view key, int least, int most) const {
    const auto& node = state_->node(key);
    // As a real, since toml++ would convert 1e308 to an integer before asking whether it fits.
    const double value = node.is_number() ? node.value_or(std::nan("")) : std::nan("");
    if (!(value >= least && value <= most && value == std::floor(value))) {
        refuse(key, fmt::format("must be a whole number from {} to {}", least, most));
    }
    return static_cast<int>(value);
}

std::size_t TomlTable::index_among(std::string_view key, const std::vector<std::string_view>& words) const {
    const auto word = text(key);
    for (std::size_t index = 0; index < words.size(); ++index) {
        if (same_name(word, words[index])) {
            return index;
        }
    }
    refuse(key, fmt::format("must be one of {}", fmt::join(words, ", ")));
}

void TomlTable::refuse_unread_keys() const {
    for (const auto& [key, node] : *state_->table) {
        if (!state_->document->read.contains(&node)) {
            refuse(key.str(), "unknown key");
        }
        if (node.is_table()) {
            table(key.str()).refuse_unread_keys();
        } else if (node.is_array_of_tables()) {
            for (const auto& child : tables(key.str())) {
                child.refuse_unread_keys();
            }
        }
    }
}

}  // namespace lcdqc
