#include "db/registers.hpp"

#include <nlohmann/json.hpp>

#include "db/plant/membership.hpp"

namespace lcdqc::db {
namespace {

using nlohmann::json;

std::string pin_subject(const std::string& name) {
    return "pins/" + key_of(name);
}

/// A line end can be in no name.
std::string switching_subject(const std::string& supplier, const std::string& module) {
    return "switching/" + key_of(module) + "\n" + key_of(supplier);
}

/// By their order in the plant. What a restored store pulls of its own past is older than what it has added since.
std::map<std::int64_t, Event> in_order(const Store& store, const std::string& subject) {
    const Snapshot snapshot(store);
    std::map<std::int64_t, Event> events;
    for (auto& event : store.events_about(subject)) {
        const auto order = plant::plant_order(store, event.position);
        events.emplace(order, std::move(event));
    }
    return events;
}

}  // namespace

std::vector<Account> read_accounts(const Store& store) {
    std::vector<Account> accounts;
    for (const auto& [order, event] : in_order(store, "accounts")) {
        const auto body = json::parse(event.body);
        Account account{body.at("name"), parse_name<Role>(body.at("role").get<std::string>(), "a stored role"),
                        body.at("pin_hash"), body.at("disabled")};
        const auto known =
            std::ranges::find(accounts, key_of(account.name), [](const Account& one) { return key_of(one.name); });
        (known == accounts.end() ? accounts.emplace_back() : *known) = std::move(account);
    }
    return accounts;
}

void record_account(Store& store, const std::string& actor, const Account& account) {
    const json body{{"name", account.name},
                    {"role", name_of(account.role)},
                    {"pin_hash", account.pin_hash},
                    {"disabled", account.disabled}};
    store.append(actor, "account.set", "accounts", body.dump());
}

std::vector<lots::Time> read_wrong_pins(const Store& store, const std::string& name) {
    std::vector<lots::Time> times;
    for (const auto& event : store.events_about(pin_subject(name))) {
        times.push_back(lots::from_utc_text(event.at));
    }
    return times;
}

void record_wrong_pin(Store& store, const std::string& name) {
    store.append(name, "account.wrong-pin", pin_subject(name), "{}");
}

std::map<std::string, std::string> read_settings(const Store& store) {
    std::map<std::string, std::string> settings;
    for (const auto& [order, event] : in_order(store, "settings")) {
        const auto body = json::parse(event.body);
        settings[body.at("key")] = body.at("value");
    }
    std::erase_if(settings, [](const auto& setting) { return setting.second.empty(); });
    return settings;
}

void record_setting(Store& store, const std::string& actor, const std::string& key, const std::string& value,
                    const std::vector<std::string>& files) {
    store.append(actor, "setting.set", "settings", json{{"key", key}, {"value", value}, {"files", files}}.dump());
}

std::vector<SwitchingOrder> read_orders(const Store& store, const std::string& supplier, const std::string& module) {
    std::vector<SwitchingOrder> orders;
    for (const auto& [place, event] : in_order(store, switching_subject(supplier, module))) {
        const auto body = json::parse(event.body);
        orders.push_back({body.at("supplier"), body.at("module"),
                          level_named(body.at("class").get<std::string>()).value(),
                          parse_name<sampling::Order>(body.at("order").get<std::string>(), "a stored order"),
                          body.at("limit_waived"), body.at("reason"), event.actor, place});
    }
    return orders;
}

void record_order(Store& store, const SwitchingOrder& order) {
    const json body{{"supplier", order.supplier},         {"module", order.module},
                    {"class", name_of(order.level)},      {"order", name_of(order.order)},
                    {"limit_waived", order.limit_waived}, {"reason", order.reason}};
    store.append(order.by, "switching.ordered", switching_subject(order.supplier, order.module), body.dump());
}

}  // namespace lcdqc::db
