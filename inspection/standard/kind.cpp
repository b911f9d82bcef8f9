#include "inspection/standard/kind.hpp"

#include <algorithm>
#include <array>

namespace lcdqc {
namespace {

constexpr std::array kind_names{"spot",
                                "bubble",
                                "line",
                                "background-color",
                                "blotch",
                                "stuck-dot",
                                "missing-character",
                                "no-reaction",
                                "no-display",
                                "broken-line",
                                "crosstalk",
                                "contrast",
                                "abnormal-screen",
                                "backlight-uneven",
                                "backlight-dim",
                                "backlight-color",
                                "supply-current",
                                "backlight-voltage",
                                "backlight-current",
                                "drive-voltage",
                                "read-back",
                                "supply-range",
                                "keys",
                                "brightness-steps"};
static_assert(kind_names.size() == static_cast<std::size_t>(Kind::brightness_steps) + 1);
constexpr std::array level_names{"minor", "major"};
constexpr std::array verdict_names{"pass", "minor", "major", "retake"};

template <typename Enum, typename Names>
std::optional<Enum> named(const Names& names, std::string_view name) {
    const auto found = std::find(names.begin(), names.end(), name);
    return found == names.end() ? std::nullopt : std::optional(static_cast<Enum>(found - names.begin()));
}

}  // namespace

std::string_view name_of(Kind kind) {
    return kind_names.at(static_cast<std::size_t>(kind));
}

std::string_view name_of(Level level) {
    return level_names.at(static_cast<std::size_t>(level));
}

std::string_view name_of(Verdict verdict) {
    return verdict_names.at(static_cast<std::size_t>(verdict));
}

std::optional<Kind> kind_named(std::string_view name) {
    return named<Kind>(kind_names, name);
}

std::optional<Level> level_named(std::string_view name) {
    return named<Level>(level_names, name);
}

std::optional<Verdict> verdict_named(std::string_view name) {
    return named<Verdict>(verdict_names, name);
}

}  // namespace lcdqc
