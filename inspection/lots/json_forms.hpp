#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "inspection/lots/dates.hpp"
#include "inspection/sampling/spelling.hpp"
#include "inspection/standard/kind.hpp"

// How the store spells names, times and numbers that may be missing. For the few sources that define stored forms.
namespace nlohmann {

template <lcdqc::Spelled Enum>
struct adl_serializer<Enum> {
    static void to_json(json& out, Enum value) { out = lcdqc::name_of(value); }
    static void from_json(const json& in, Enum& value) {
        value = lcdqc::parse_name<Enum>(in.get<std::string>(), "a stored name");
    }
};

template <>
struct adl_serializer<lcdqc::Level> {
    static void to_json(json& out, lcdqc::Level level) { out = name_of(level); }
    static void from_json(const json& in, lcdqc::Level& level) {
        level = lcdqc::level_named(in.get<std::string>()).value();
    }
};

template <>
struct adl_serializer<lcdqc::Verdict> {
    static void to_json(json& out, lcdqc::Verdict verdict) { out = name_of(verdict); }
    static void from_json(const json& in, lcdqc::Verdict& verdict) {
        verdict = lcdqc::verdict_named(in.get<std::string>()).value();
    }
};

template <>
struct adl_serializer<lcdqc::lots::Time> {
    static void to_json(json& out, lcdqc::lots::Time time) { out = lcdqc::lots::utc_text(time); }
    static void from_json(const json& in, lcdqc::lots::Time& time) { time = lcdqc::lots::from_utc_text(in); }
};

template <>
struct adl_serializer<std::optional<double>> {
    static void to_json(json& out, const std::optional<double>& number) { out = number ? json(*number) : json(); }
    static void from_json(const json& in, std::optional<double>& number) {
        number = in.is_null() ? std::nullopt : std::optional(in.get<double>());
    }
};

}  // namespace nlohmann

#define STORED NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT
