#include "station/files/json_text.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace lcdqc {
namespace {

constexpr int max_depth = 32;
constexpr int max_values = 200'000;

}  // namespace

void require_bounded_json(std::string_view text, std::string_view what) {
    int depth = 0;
    int values = 0;
    bool quoted = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char letter = text[at];
        if (quoted) {
            at += letter == '\\' ? 1 : 0;
            quoted = letter != '"';
        } else if (letter == '"') {
            quoted = true;
        } else if (letter == ']' || letter == '}') {
            --depth;
        } else if (letter == '[' || letter == '{' || letter == ',') {
            depth += letter == ',' ? 0 : 1;
            if (depth > max_depth || ++values > max_values) {
                throw std::invalid_argument(
                    fmt::format("{} is nested over {} deep, or has over {} values", what, max_depth, max_values));
            }
        }
    }
}

nlohmann::json parse_json(std::string_view text, std::string_view what) {
    require_bounded_json(text, what);
    return nlohmann::json::parse(text, nullptr, false);
}

}  // namespace lcdqc
