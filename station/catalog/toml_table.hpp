#pragma once

#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace lcdqc {

/// A table in a TOML file that people edit. Every complaint is a std::invalid_argument that names file, line and key.
class TomlTable {
public:
    /// `file` is only for messages. The text may be UTF-8, with or without a mark, or UTF-16.
    static TomlTable parse(std::string_view text, const std::string& file);

    [[nodiscard]] bool has(std::string_view key) const;
    [[nodiscard]] TomlTable table(std::string_view key) const;
    [[nodiscard]] std::vector<TomlTable> tables(std::string_view key) const;
    [[nodiscard]] std::string text(std::string_view key) const;
    [[nodiscard]] std::vector<std::string> texts(std::string_view key) const;
    [[nodiscard]] bool flag(std::string_view key) const;
    [[nodiscard]] double number(std::string_view key, double least, double most) const;
    [[nodiscard]] int whole_number(std::string_view key, int least, int most) const;

    /// The value that goes with the word under `key`, whatever its letter case.
    template <typename Value>
    [[nodiscard]] Value choice(std::string_view key,
                               std::initializer_list<std::pair<std::string_view, Value>> choices) const {
        std::vector<std::string_view> words;
        for (const auto& entry : choices) {
            words.push_back(entry.first);
        }
        return (choices.begin() + index_among(key, words))->second;
    }

    [[noreturn]] void refuse(std::string_view key, const std::string& complaint) const;

    /// Refuses any key, here or below, that nothing has read: a mistyped limit must not fall back on a default.
    void refuse_unread_keys() const;

private:
    struct State;
    explicit TomlTable(std::shared_ptr<const State> state) : state_(std::move(state)) {}
    [[nodiscard]] std::size_t index_among(std::string_view key, const std::vector<std::string_view>& words) const;

    std::shared_ptr<const State> state_;
};

}  // namespace lcdqc
