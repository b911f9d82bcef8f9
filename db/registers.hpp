#pragma once

#include <map>
#include <string>
#include <vector>

#include "db/store.hpp"

/// What the log holds besides lots: accounts, settings and orders to switch.
namespace lcdqc::db {

enum class Role { auditor, line_operator, supervisor };
constexpr auto spellings(Role /*tag*/) {
    return std::array{"auditor", "operator", "supervisor"};
}

struct Account {
    std::string name;
    Role role = Role::auditor;
    std::string pin_hash;
    bool disabled = false;
};

/// Each as it now stands, in the order added.
std::vector<Account> read_accounts(const Store& store);
void record_account(Store& store, const std::string& actor, const Account& account);

/// When a wrong PIN was given for this account, oldest first.
std::vector<lots::Time> read_wrong_pins(const Store& store, const std::string& name);
void record_wrong_pin(Store& store, const std::string& name);

/// An empty value takes a setting back to its default.
std::map<std::string, std::string> read_settings(const Store& store);
void record_setting(Store& store, const std::string& actor, const std::string& key, const std::string& value,
                    const std::vector<std::string>& files = {});

struct SwitchingOrder {
    std::string supplier;
    std::string module;
    Level level = Level::major;
    sampling::Order order = sampling::Order::tighten;
    bool limit_waived = false;
    std::string reason;
    std::string by;
    std::int64_t place = 0;  ///< As an Entry's `order`.
};

std::vector<SwitchingOrder> read_orders(const Store& store, const std::string& supplier, const std::string& module);
void record_order(Store& store, const SwitchingOrder& order);

}  // namespace lcdqc::db
