#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>

namespace lcdqc {

/// An enum that has a `spellings` function beside it, giving its names in order as JSON and people spell them.
template <typename Enum>
concept Spelled = requires(Enum value) { spellings(value); };

template <Spelled Enum>
std::string_view name_of(Enum value) {
    return spellings(value).at(static_cast<std::size_t>(value));
}

/// Where `typed` is among `names`, whatever its case and outer spaces. The refusal names `what` and the choices.
std::size_t index_of_name(std::string_view typed, std::span<const char* const> names, std::string_view what);

template <Spelled Enum>
Enum parse_name(std::string_view typed, std::string_view what) {
    return static_cast<Enum>(index_of_name(typed, spellings(Enum{}), what));
}

/// One line without outer spaces, be they no-break or ideographic ones. Control characters become spaces.
std::string tidy(std::string_view typed);

/// What two spellings of one name share: tidied, and in lower case in any script.
std::string key_of(std::string_view name);

/// Tidied text fit to keep. Refuses, naming `what`, text that is blank, too long or not UTF-8.
std::string required_text(std::string_view typed, std::string_view what);
std::string optional_text(std::string_view typed, std::string_view what);

/// The code points of UTF-8 text. A byte that is not UTF-8 becomes U+FFFD.
std::u32string code_points(std::string_view text);
std::string to_utf8(std::u32string_view text);

}  // namespace lcdqc
