#include "db/gauge_log.hpp"

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>

#include "db/plant/membership.hpp"
#include "db/soundness.hpp"
#include "db/sql.hpp"
#include "inspection/gauge/stored_json.hpp"

namespace lcdqc::db {
namespace {

using namespace gauge;
using nlohmann::json;

constexpr std::string_view passed_type = "check.passed";
constexpr std::string_view failed_type = "check.failed";
constexpr std::string_view waived_type = "check.waived";
constexpr std::string_view lapsed_type = "check.lapsed";
constexpr std::string_view study_type = "study.completed";
constexpr const char* checks_topic = "checks/";
constexpr const char* studies_topic = "studies/";

template <typename Value>
bool holds(const Event& event) {
    if constexpr (std::is_same_v<Value, ShiftCheck>) {
        return event.type == passed_type || event.type == failed_type;
    } else {
        return event.type == (std::is_same_v<Value, Waiver> ? waived_type : study_type);
    }
}

template <typename Value>
Logged<Value> logged(const Event& event) {
    try {
        Logged<Value> entry{event.id(), event.station, lots::from_utc_text(event.at), event.actor};
        read_stored(json::parse(event.body), entry.value);
        return entry;
    } catch (const std::exception&) {
        throw std::runtime_error("event " + event.id() + " cannot be read; run `lcdqc audit verify`");
    }
}

template <typename Value>
std::optional<Logged<Value>> logged_if(const Event* event) {
    return event != nullptr && holds<Value>(*event) ? std::optional(logged<Value>(*event)) : std::nullopt;
}

/// With its golden sample named as evidence, so that audits and backups take it in.
template <typename Value>
Logged<Value> record_with_golden(Store& store, const std::string& actor, std::string_view type, const char* topic,
                                 const Value& value) {
    auto body = stored_json(value);
    body["files"] = json::array({value.golden});
    return logged<Value>(store.append(actor, type, topic + key_of(value.module),
                                      body.dump(-1, ' ', false, json::error_handler_t::replace)));
}

std::vector<Event> own_events(const Store& store, const char* topic, const std::optional<std::string>& module) {
    const Snapshot snapshot(store);
    std::vector<Event> events;
    if (module) {
        events = store.events_about(topic + key_of(*module));
    } else {
        for_each_row(store.connection(), select_events + "WHERE subject GLOB '" + topic + "*' ORDER BY +position",
                     [&](const SQLite::Statement& row) {
                         const auto& event = events.emplace_back(event_at(row));
                         require_sound(store, event, event.subject.starts_with(topic));
                     });
    }
    // Chain by chain, since a restored store may get the end of its earlier one from the plant's server late.
    std::vector<Event> own;
    for (const auto& chain : plant::own_chains(store)) {
        std::ranges::copy_if(events, std::back_inserter(own),
                             [&](const Event& event) { return event.station == chain.station; });
    }
    return own;
}

template <typename Value>
std::vector<Logged<Value>> read_own(const Store& store, const char* topic, const std::optional<std::string>& module) {
    std::vector<Logged<Value>> entries;
    for (const auto& event : own_events(store, topic, module)) {
        if (holds<Value>(event)) {
            entries.push_back(logged<Value>(event));
        }
    }
    return entries;
}

std::optional<Event> find_event(const Store& store, const std::string& id) {
    const auto dash = id.rfind('-');
    const char* end = id.data() + id.size();
    std::int64_t sequence = 0;
    std::optional<Event> event;
    if (dash != std::string::npos && std::from_chars(id.data() + dash + 1, end, sequence).ptr == end) {
        for_each_row(
            store.connection(), select_events + "WHERE station = ? AND sequence = ?",
            [&](const SQLite::Statement& row) {
                event = event_at(row);
                require_sound(store, *event, event->station == id.substr(0, dash) && event->sequence == sequence);
            },
            id.substr(0, dash), sequence);
    }
    return event;
}

template <typename Value>
std::optional<Logged<Value>> find(const Store& store, const std::string& id) {
    const auto event = find_event(store, id);
    return logged_if<Value>(event ? &*event : nullptr);
}

lots::Time latest_time_since(const Store& store, const Event& event) {
    auto latest = event.at;
    bool reached = false;
    for (const auto& chain : plant::own_chains(store)) {
        if (const bool its_own = chain.station == event.station; reached || its_own) {
            reached = true;
            latest = std::max(latest,
                              texts(store.connection(), "SELECT max(at) FROM events WHERE station = ? AND sequence > ?",
                                    chain.station, its_own ? event.sequence : 0)
                                  .at(0));
        }
    }
    return lots::from_utc_text(latest);
}

}  // namespace

Logged<ShiftCheck> record_check(Store& store, const std::string& actor, const ShiftCheck& check) {
    return record_with_golden(store, actor, check.passed() ? passed_type : failed_type, checks_topic, check);
}

void record_waiver(Store& store, const std::string& actor, const Waiver& waiver) {
    store.append(actor, waived_type, checks_topic + key_of(waiver.module), stored_json(waiver).dump());
}

void record_lapse(Store& store, const std::string& actor, const std::string& module) {
    store.append(actor, lapsed_type, checks_topic + key_of(module), json{{"module", module}}.dump());
}

Logged<Study> record_study(Store& store, const std::string& actor, const Study& study) {
    return record_with_golden(store, actor, study_type, studies_topic, study);
}

CheckHistory read_check_history(const Store& store, const std::string& module) {
    const Snapshot snapshot(store);
    const auto events = own_events(store, checks_topic, module);
    const Event* check = nullptr;
    const Event* failure = nullptr;
    const Event* last = nullptr;
    bool lapsed = false;
    for (const auto& event : events) {
        if (holds<ShiftCheck>(event)) {
            last = check = &event;
            failure = event.type == failed_type ? &event : failure;
        } else if (holds<Waiver>(event)) {
            last = &event;
            failure = nullptr;
        }
        lapsed = last != &event && (lapsed || event.type == lapsed_type);
    }
    return {logged_if<ShiftCheck>(check), logged_if<ShiftCheck>(failure), logged_if<Waiver>(last), lapsed,
            last != nullptr ? latest_time_since(store, *last) : lots::Time{}};
}

std::string last_study_id(const Store& store, const std::string& module) {
    auto events = own_events(store, studies_topic, module);
    std::erase_if(events, std::not_fn(holds<Study>));
    return events.empty() ? "" : events.back().id();
}

std::vector<Logged<ShiftCheck>> read_checks(const Store& store, const std::optional<std::string>& module) {
    return read_own<ShiftCheck>(store, checks_topic, module);
}

std::vector<Logged<Waiver>> read_waivers(const Store& store, const std::optional<std::string>& module) {
    return read_own<Waiver>(store, checks_topic, module);
}

std::vector<Logged<Study>> read_studies(const Store& store, const std::optional<std::string>& module) {
    return read_own<Study>(store, studies_topic, module);
}

std::optional<Logged<ShiftCheck>> find_check(const Store& store, const std::string& id) {
    return find<ShiftCheck>(store, id);
}

std::optional<Logged<Waiver>> find_waiver(const Store& store, const std::string& id) {
    return find<Waiver>(store, id);
}

std::optional<Logged<Study>> find_study(const Store& store, const std::string& id) {
    return find<Study>(store, id);
}

std::optional<Logged<ShiftCheck>> check_after(const Store& store, const std::string& event_id,
                                              const std::string& module) {
    if (const auto from = find_event(store, event_id)) {
        for (const auto& event : store.events_about(checks_topic + key_of(module), from->position)) {
            if (event.station == from->station && holds<ShiftCheck>(event)) {
                return logged<ShiftCheck>(event);
            }
        }
    }
    return std::nullopt;
}

}  // namespace lcdqc::db
