#include "station/console/fields.hpp"

#include <fmt/format.h>

#include <charconv>
#include <set>

#include "inspection/sampling/spelling.hpp"

namespace lcdqc::console {
namespace {

using nlohmann::json;

[[noreturn]] void refuse(const std::string& name, std::string_view wanted) {
    throw std::invalid_argument(fmt::format("\"{}\" must be {}", name, wanted));
}

json object_in(std::string_view body) {
    constexpr int most_depth = 2;  // The texts in a list in the object.
    std::set<std::string> names;
    const auto plain = [&](int depth, json::parse_event_t event, const json& value) {
        if (depth > most_depth) {
            throw std::invalid_argument("the body is nested too deeply");
        }
        if (event == json::parse_event_t::key && !names.insert(value.get<std::string>()).second) {
            refuse(value, "given once");
        }
        return true;
    };
    auto object = body.empty() ? json::object() : json::parse(body, plain, false);
    if (!object.is_object()) {
        throw std::invalid_argument("the body is not a JSON object in UTF-8");
    }
    return object;
}

}  // namespace

Fields::Fields(const Target& target, std::string_view json_body, const std::vector<std::string>& known)
    : values_(json::object()) {
    auto given = object_in(json_body);
    for (const auto& [name, value] : target.query) {
        if (!given.emplace(name, value).second) {
            refuse(name, "given once");
        }
    }
    for (const auto& [name, value] : given.items()) {
        if (std::ranges::find(known, name) == known.end()) {
            throw std::invalid_argument(fmt::format("\"{}\" is not one of: {}", name, fmt::join(known, ", ")));
        }
        if (!value.is_null() && value != "") {
            values_[name] = value;
        }
    }
}

std::string Fields::text(const std::string& name) const {
    return needed(maybe(name), name);
}

std::optional<std::string> Fields::maybe(const std::string& name) const {
    if (!has(name)) {
        return std::nullopt;
    }
    if (!values_[name].is_string()) {
        refuse(name, "a text");
    }
    return values_[name].get<std::string>();
}

std::vector<std::string> Fields::texts(const std::string& name) const {
    const auto list = values_.value(name, json::array());
    if (!list.is_array() || !std::ranges::all_of(list, &json::is_string)) {
        refuse(name, "a list of texts");
    }
    return list;
}

bool Fields::flag(const std::string& name) const {
    const auto value = values_.value(name, json(false));
    if (!value.is_boolean() && value != "true" && value != "false") {
        refuse(name, "true or false");
    }
    return value == true || value == "true";
}

std::optional<double> Fields::number(const std::string& name, double least, double most) const {
    if (!has(name)) {
        return std::nullopt;
    }
    const auto& value = values_[name];
    const auto digits = value.is_string() ? tidy(value.get<std::string>()) : value.dump();
    const char* end = digits.data() + digits.size();
    double parsed = NAN;
    if (std::from_chars(digits.data(), end, parsed).ptr != end || !(parsed >= least && parsed <= most)) {
        refuse(name, fmt::format("a number from {} to {}", least, most));
    }
    return parsed;
}

std::optional<int> Fields::whole_number(const std::string& name, int least, int most) const {
    const auto value = number(name, least, most);
    if (value && *value != std::floor(*value)) {
        refuse(name, "a whole number");
    }
    return value ? std::optional(static_cast<int>(*value)) : std::nullopt;
}

}  // namespace lcdqc::console
