#include "inspection/sampling/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <clocale>
#include <cwctype>
#include <stdexcept>

namespace lcdqc {
namespace {

constexpr std::size_t max_text_characters = 1000;
constexpr char32_t replacement = U'\uFFFD';
constexpr std::u32string_view spaces = U" \u00A0\u2007\u200B\u202F\u3000\uFEFF";

std::u32string tidy_points(std::string_view typed) {
    auto text = code_points(typed);
    std::ranges::replace_if(
        text, [](char32_t point) { return point < U' ' || (point >= 0x7F && point < 0xA0); }, U' ');
    text.erase(text.find_last_not_of(spaces) + 1);
    return text.erase(0, text.find_first_not_of(spaces));
}

}  // namespace

std::u32string code_points(std::string_view text) {
    constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
    std::u32string points;
    points.reserve(text.size());
    for (std::size_t at = 0; at < text.size();) {
        const auto lead = static_cast<unsigned char>(text[at++]);
        const int length = std::countl_one(lead);
        char32_t point = lead & (0x7FU >> length);
        int read = 1;
        for (; read < length && at < text.size() && (text[at] & 0xC0) == 0x80; ++read) {
            point = point << 6 | (text[at++] & 0x3F);
        }
        const bool whole = length == 0 || (length >= 2 && length <= 4 && read == length && point >= least.at(length));
        points += whole && point <= 0x10FFFF && (point < 0xD800 || point > 0xDFFF) ? point : replacement;
    }
    return points;
}

std::string to_utf8(std::u32string_view text) {
    std::string bytes;
    for (const char32_t point : text) {
        const int tail = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
        bytes += static_cast<char>(tail == 0 ? point : (0xFF80U >> tail) | (point >> (6 * tail)));
        for (int left = tail - 1; left >= 0; --left) {
            bytes += static_cast<char>(0x80 | ((point >> (6 * left)) & 0x3F));
        }
    }
    return bytes;
}

std::string tidy(std::string_view typed) {
    return to_utf8(tidy_points(typed));
}

std::string key_of(std::string_view name) {
    auto text = tidy_points(name);
    for (auto& point : text) {
        if (point >= 0x80) {
            // Keys are stored, so they must not follow the user's locale.
            static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
            point = towlower_l(point, unicode);
        } else if (point >= U'A' && point <= U'Z') {
            point += U'a' - U'A';
        }
    }
    return to_utf8(text);
}

std::string optional_text(std::string_view typed, std::string_view what) {
    const auto text = tidy_points(typed);
    if (text.find(replacement) != std::u32string::npos) {
        throw std::invalid_argument(fmt::format("{} is not UTF-8 text", what));
    }
    if (text.size() > max_text_characters) {
        throw std::invalid_argument(fmt::format("{} is over {} characters long", what, max_text_characters));
    }
    return to_utf8(text);
}

std::string required_text(std::string_view typed, std::string_view what) {
    auto text = optional_text(typed, what);
    if (text.empty()) {
        throw std::invalid_argument(fmt::format("{} is blank", what));
    }
    return text;
}

std::size_t index_of_name(std::string_view typed, std::span<const char* const> names, std::string_view what) {
    auto found = std::ranges::find(names, typed);
    if (found == names.end()) {
        found = std::ranges::find(names, key_of(typed), [](const char* name) { return key_of(name); });
    }
    if (found == names.end()) {
        throw std::invalid_argument(
            fmt::format("{} must be one of {}, not \"{}\"", what, fmt::join(names, ", "), tidy(typed)));
    }
    return found - names.begin();
}

}  // namespace lcdqc
