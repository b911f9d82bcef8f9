#include "station/catalog/names.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace lcdqc {
namespace {

std::string folded(std::string_view text) {
    auto name = trimmed(text);
    std::ranges::transform(name, name.begin(), [](unsigned char letter) { return std::tolower(letter); });
    return name;
}

/// The edits that turn `typed` into each prefix of `name`, the empty one first.
std::vector<int> edits_to_prefixes(const std::string& typed, const std::string& name) {
    std::vector<int> edits(name.size() + 1);
    std::iota(edits.begin(), edits.end(), 0);
    for (const char letter : typed) {
        int diagonal = edits[0]++;
        for (std::size_t at = 1; at < edits.size(); ++at) {
            const int replaced = diagonal + (letter == name[at - 1] ? 0 : 1);
            diagonal = edits[at];
            edits[at] = std::min({replaced, edits[at] + 1, edits[at - 1] + 1});
        }
    }
    return edits;
}

}  // namespace

std::string trimmed(std::string_view text) {
    constexpr std::string_view spaces = " \t\r\n";
    const auto first = text.find_first_not_of(spaces);
    return first == std::string_view::npos ? ""
                                           : std::string(text.substr(first, text.find_last_not_of(spaces) - first + 1));
}

bool same_name(std::string_view one, std::string_view other) {
    return folded(one) == folded(other);
}

bool is_misspelling(std::string_view typed, std::string_view meant) {
    const int slips = meant.size() > 5 ? 2 : 1;
    return edits_to_prefixes(folded(typed), folded(meant)).back() <= slips;
}

std::string nearest_name(std::string_view typed, const std::vector<std::string>& names) {
    // People leave off a model's long suffix, so its best prefix counts first.
    return *std::ranges::min_element(names, {}, [&](const std::string& name) {
        const auto edits = edits_to_prefixes(folded(typed), folded(name));
        return std::pair(*std::ranges::min_element(edits), edits.back());
    });
}

}  // namespace lcdqc
