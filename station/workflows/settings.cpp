#include "station/workflows/settings.hpp"

#include <fmt/format.h>

#include <charconv>

namespace lcdqc::workflows {
namespace {

std::optional<int> parse_days(const std::string& typed) {
    const auto text = key_of(typed);
    if (text == "forever") {
        return std::nullopt;
    }
    int days = -1;
    if (std::from_chars(text.data(), text.data() + text.size(), days).ptr != text.data() + text.size() || days < 0) {
        throw std::invalid_argument(
            fmt::format("keep-frames-days must be a number of days or forever, not \"{}\"", text));
    }
    return days;
}

int parse_hours(const std::string& text) {
    constexpr int most_hours = 24 * 31;
    int hours = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), hours).ptr != text.data() + text.size() || hours < 1 ||
        hours > most_hours) {
        throw std::invalid_argument(
            fmt::format("check-hours must be a whole number from 1 to {}, not \"{}\"", most_hours, text));
    }
    return hours;
}

/// Also refuses a value that the setting cannot take.
void apply(Settings& settings, Setting setting, const std::string& value) {
    switch (setting) {
        case Setting::plant: settings.plant = value; break;
        case Setting::logo: settings.logo = value; break;
        case Setting::language: settings.language = parse_name<reports::Language>(value, "the language"); break;
        case Setting::paper: settings.paper = parse_name<reports::Paper>(value, "the paper"); break;
        case Setting::keep_frames_days: settings.keep_frames_days = parse_days(value); break;
        case Setting::check_hours: settings.check_hours = parse_hours(value); break;
        case Setting::require_checks:
            settings.require_checks = index_of_name(value, std::array{"no", "yes"}, "require-checks") == 1;
            break;
    }
}

lots::FileName keep_logo(const db::Store& store, const std::string& bytes) {
    reports::check_logo(bytes);
    return store.evidence().put(bytes, bytes.starts_with("\x89PNG") ? ".png" : ".jpg");
}

std::string terms_key(const std::string& model, const char* part) {
    return fmt::format("terms/{}/{}", key_of(model), part);
}

double checked_aql(double aql) {
    if (sampling::aqls.at(sampling::aql_column(aql)) > sampling::max_percent_aql) {
        throw std::invalid_argument(
            fmt::format("AQL {} counts defects, and a lot counts defective units; choose 10 or less", aql));
    }
    return aql;
}

}  // namespace

Settings settings_of(const db::Store& store) {
    const auto stored = db::read_settings(store);
    Settings settings;
    for (const auto* name : spellings(Setting{})) {
        if (stored.contains(name)) {
            apply(settings, parse_name<Setting>(name, "the setting"), stored.at(name));
        }
    }
    return settings;
}

void set_setting(Session& session, Setting setting, const std::string& value) {
    Change change(session, Need::configure);
    const bool is_file = setting == Setting::logo && !value.empty();
    const auto text = is_file ? keep_logo(session.store, value) : optional_text(value, name_of(setting));
    if (Settings trial; !text.empty()) {
        apply(trial, setting, text);
    }
    db::record_setting(session.store, session.person.name(), std::string(name_of(setting)), text,
                       is_file ? std::vector{text} : std::vector<std::string>{});
    change.commit();
}

Terms terms_for(const db::Store& store, const Catalog& catalog, const std::string& module, const Terms& chosen) {
    const auto& part = catalog.module(module).value;
    const auto& standard = catalog.standard(part.standard).value;
    const auto stored = db::read_settings(store);
    const auto kept = [&](const char* name, const std::string& otherwise) {
        const auto found = stored.find(terms_key(part.model, name));
        return found == stored.end() ? otherwise : found->second;
    };
    const auto aql = [&](const char* name, double standards) {
        const auto text = kept(name, "");
        std::from_chars(text.data(), text.data() + text.size(), standards);
        return standards;
    };
    return {chosen.level ? *chosen.level : sampling::parse_level(kept("level", standard.inspection_level)),
            checked_aql(chosen.major_aql.value_or(aql("major-aql", standard.major_aql))),
            checked_aql(chosen.minor_aql.value_or(aql("minor-aql", standard.minor_aql))),
            chosen.zero_acceptance.value_or(kept("zero-acceptance", "no") == "yes")};
}

Terms set_terms(Session& session, const Catalog& catalog, const std::string& module, const Terms& terms, bool afresh) {
    Change change(session, Need::configure);
    const auto& model = catalog.module(module).value.model;
    const auto keep = [&](const char* name, const std::string& value) {
        if (afresh || !value.empty()) {
            db::record_setting(session.store, session.person.name(), terms_key(model, name), value);
        }
    };
    keep("level", terms.level ? std::string(name_of(*terms.level)) : "");
    keep("major-aql", terms.major_aql ? sampling::aql_text(checked_aql(*terms.major_aql)) : "");
    keep("minor-aql", terms.minor_aql ? sampling::aql_text(checked_aql(*terms.minor_aql)) : "");
    keep("zero-acceptance", !terms.zero_acceptance ? "" : *terms.zero_acceptance ? "yes" : "no");
    const auto now = terms_for(session.store, catalog, module);
    change.commit();
    return now;
}

}  // namespace lcdqc::workflows
