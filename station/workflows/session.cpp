#include "station/workflows/session.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "db/digest.hpp"
#include "db/lot_log.hpp"
#include "station/catalog/standard_file.hpp"

namespace lcdqc::workflows {
namespace {

constexpr int max_wrong_pins = 5;
constexpr std::chrono::minutes lock_time{5};

const db::Account* working_account(const std::vector<db::Account>& accounts, const std::string& name) {
    const auto found = std::ranges::find(accounts, key_of(name), [](const auto& one) { return key_of(one.name); });
    return found == accounts.end() || found->disabled ? nullptr : &*found;
}

void refuse_if_locked(const db::Store& store, const std::string& name) {
    const auto recent = std::ranges::count_if(db::read_wrong_pins(store, name), [now = store.now()](lots::Time time) {
        return std::chrono::abs(now - time) < lock_time;
    });
    if (recent >= max_wrong_pins) {
        throw NotAllowed(fmt::format("too many wrong PINs for {}; try again in {} minutes", name, lock_time.count()));
    }
}

const lots::Papers& papers_of(const lots::Lot& lot) {
    const auto papers = lot.last<lots::Papers>();
    if (!papers) {
        throw std::runtime_error(fmt::format("lot {} has lost its module; run `lcdqc audit verify`", lot.name()));
    }
    return *papers;
}

std::vector<lots::Lot> lots_named(const db::Store& store, const std::string& name) {
    auto found = db::find_lots(store, {.name = name});
    if (found.empty()) {
        found = db::find_lots(store, {.id = name});
    }
    if (const auto at = name.rfind('@'); found.empty() && at != std::string::npos) {
        found = db::find_lots(store, {.name = name.substr(0, at)});
        std::erase_if(found, [station = key_of(name.substr(at + 1))](const lots::Lot& lot) {
            return station.empty() || lot.whereabouts().station != station;
        });
    }
    return found;
}

/// Two stations may each have opened a lot of this name while apart.
const lots::Lot& one_of(const std::vector<lots::Lot>& namesakes) {
    const auto is_here = [](const lots::Lot& lot) { return lot.whereabouts().here; };
    if (namesakes.size() == 1) {
        return namesakes.front();
    }
    if (std::ranges::count_if(namesakes, is_here) == 1) {
        return *std::ranges::find_if(namesakes, is_here);
    }
    std::vector<std::string> choices(namesakes.size());
    std::ranges::transform(namesakes, choices.begin(), [](const lots::Lot& lot) {
        return fmt::format("{} (at {})", lot.id(), lot.whereabouts().station);
    });
    throw std::invalid_argument(fmt::format("{} lots are named {}; give the id of one: {}", namesakes.size(),
                                            namesakes.front().name(), fmt::join(choices, ", ")));
}

}  // namespace

Person Person::sign_in(db::Store& store, const std::string& name, const std::function<std::string()>& pin) {
    auto typed = required_text(name, "the inspector's name");
    const auto accounts = db::read_accounts(store);
    if (accounts.empty()) {
        return {std::move(typed), ""};
    }
    const auto* account = working_account(accounts, typed);
    if (account == nullptr) {
        throw NotAllowed(fmt::format("this store has accounts, and none for \"{}\" that is in use", typed));
    }
    refuse_if_locked(store, account->name);
    const bool right = db::pin_matches(account->pin_hash, tidy(pin()));
    // Tries made side by side take their turn here, so that they too run into the lock.
    db::Transaction transaction(store);
    refuse_if_locked(store, account->name);
    if (!right) {
        db::record_wrong_pin(store, account->name);
        transaction.commit();
        throw NotAllowed(fmt::format("wrong PIN for {}", account->name));
    }
    return {account->name, account->pin_hash};
}

std::optional<db::Role> Person::role(const db::Store& store) const {
    const auto accounts = db::read_accounts(store);
    if (accounts.empty()) {
        return std::nullopt;
    }
    const auto* account = working_account(accounts, name_);
    if (account == nullptr || account->pin_hash != pin_hash_) {
        throw NotAllowed(fmt::format("{} must sign in again", name_));
    }
    return account->role;
}

void require(const Session& session, Need need) {
    const auto role = session.person.role(session.store);
    if (!role && need == Need::supervise) {
        throw NotAllowed(
            "this takes a supervisor, and the store has no accounts; add one with "
            "`lcdqc account add NAME --role supervisor`");
    }
    const auto least = need == Need::operate ? db::Role::line_operator : db::Role::supervisor;
    if (role && *role < least) {
        throw NotAllowed(fmt::format("this takes {}, and {} is an {}",
                                     need == Need::operate ? "an operator" : "a supervisor", session.person.name(),
                                     name_of(*role)));
    }
}

Change::Change(Session& session, Need need) : session_(session), transaction_(session.store) {
    require(session, need);
}

std::string Change::record(const lots::Lot& lot, const lots::Fact& fact) {
    require_held(lot);
    return db::record(session_.store, session_.person.name(), lot.id(), fact);
}

lots::Lot Change::commit(const lots::Lot& lot) {
    auto changed = db::read_lot(session_.store, lot.id());
    commit();
    return changed;
}

lots::Lot find_lot(const db::Store& store, const std::string& name) {
    const db::Snapshot snapshot(store);
    const auto found = lots_named(store, required_text(name, "the lot's name"));
    if (found.empty()) {
        throw NotFound(fmt::format("there is no lot \"{}\"", tidy(name)));
    }
    auto live = found;
    std::erase_if(live, [](const auto& lot) { return lot.state() == lots::State::voided; });
    return db::read_lot(store, (live.empty() ? found.back() : one_of(live)).id());
}

void require_held(const lots::Lot& lot) {
    if (!lot.whereabouts().here) {
        throw std::invalid_argument(
            fmt::format("lot {} is held by {}, which can hand it over; a restored store holds none of its older lots "
                        "until `lcdqc plant rebuild`",
                        lot.name(), lot.whereabouts().station));
    }
}

void require_open(const lots::Lot& lot) {
    require_held(lot);
    require_not_void(lot);
    if (lot.state() != lots::State::open) {
        throw std::invalid_argument(
            fmt::format("lot {} is closed ({}); only a supervisor can reopen it", lot.name(), name_of(lot.state())));
    }
}

void require_not_void(const lots::Lot& lot) {
    if (lot.state() == lots::State::voided) {
        throw std::invalid_argument(fmt::format("lot {} is void", lot.name()));
    }
}

Module module_of(const lots::Lot& lot) {
    return parse_module(papers_of(lot).module_toml, "the module of lot " + lot.name());
}

Standard standard_of(const lots::Lot& lot) {
    return parse_standard(papers_of(lot).standard_toml, "the standard of lot " + lot.name());
}

}  // namespace lcdqc::workflows
