#include "station/workflows/accounts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "db/digest.hpp"

namespace lcdqc::workflows {
namespace {

constexpr std::size_t min_pin_characters = 4;

std::string hashed(const std::string& typed) {
    const auto pin = optional_text(typed, "the PIN");
    if (code_points(pin).size() < min_pin_characters) {
        throw std::invalid_argument(fmt::format("a PIN needs at least {} characters", min_pin_characters));
    }
    return db::hash_pin(pin);
}

auto find_account(std::vector<db::Account>& accounts, const std::string& name) {
    return std::ranges::find(accounts, key_of(name), [](const db::Account& one) { return key_of(one.name); });
}

bool has_supervisor(const std::vector<db::Account>& accounts) {
    return std::ranges::any_of(accounts,
                               [](const auto& one) { return one.role == db::Role::supervisor && !one.disabled; });
}

}  // namespace

db::Account add_account(Session& session, const std::string& name, db::Role role, const std::string& pin) {
    db::Account account{required_text(name, "the account's name"), role, hashed(pin)};
    Change change(session, Need::configure);
    auto accounts = db::read_accounts(session.store);
    if (find_account(accounts, name) != accounts.end()) {
        throw std::invalid_argument(fmt::format("there is already an account for {}", account.name));
    }
    accounts.push_back(account);
    if (!has_supervisor(accounts)) {
        throw std::invalid_argument("the first account must be a supervisor's");
    }
    db::record_account(session.store, session.person.name(), account);
    change.commit();
    return account;
}

db::Account change_account(Session& session, const std::string& name, const AccountChange& wanted) {
    if (!wanted.role && !wanted.pin && !wanted.disabled) {
        throw std::invalid_argument("say what to change in the account");
    }
    const auto pin_hash = wanted.pin ? hashed(*wanted.pin) : "";
    db::Transaction transaction(session.store);
    const bool own_pin = key_of(name) == key_of(session.person.name()) && !wanted.role && !wanted.disabled;
    if (!session.person.role(session.store) || !own_pin) {
        require(session, Need::supervise);
    }
    auto accounts = db::read_accounts(session.store);
    const auto account = find_account(accounts, name);
    if (account == accounts.end()) {
        throw NotFound(fmt::format("there is no account for \"{}\"", tidy(name)));
    }
    *account = {account->name, wanted.role.value_or(account->role), wanted.pin ? pin_hash : account->pin_hash,
                wanted.disabled.value_or(account->disabled)};
    if (!has_supervisor(accounts)) {
        throw std::invalid_argument(fmt::format("{} is the last supervisor; add another first", account->name));
    }
    db::record_account(session.store, session.person.name(), *account);
    transaction.commit();
    return *account;
}

}  // namespace lcdqc::workflows
