#pragma once

#include <functional>
#include <stdexcept>
#include <string>

#include "db/registers.hpp"
#include "db/store.hpp"
#include "station/catalog/module.hpp"

/// Every rule of the floor. A front end only gathers a request, calls one of these, and shows the answer.
/// Each change is one transaction, and a refusal (std::invalid_argument) leaves the store as it was.
namespace lcdqc::workflows {

/// Two refusals that a front end may want to tell from the rest.
class NotAllowed : public std::invalid_argument {
    using std::invalid_argument::invalid_argument;
};
class NotFound : public std::invalid_argument {
    using std::invalid_argument::invalid_argument;
};

/// Someone who has signed in. It may be kept, and is good until that account is disabled or its PIN changed.
class Person {
public:
    /// While the store has no accounts any name will do, and `pin` is not asked for.
    /// A wrong PIN is logged, and several lock the account for a while.
    static Person sign_in(db::Store& store, const std::string& name, const std::function<std::string()>& pin);

    /// The account that this token was issued to. Throws NotAllowed.
    static Person by_token(const db::Store& store, const std::string& token);

    [[nodiscard]] const std::string& name() const { return name_; }

    /// Nothing while the store has no accounts. Throws NotAllowed if the sign-in is no longer good.
    [[nodiscard]] std::optional<db::Role> role(const db::Store& store) const;

private:
    Person(std::string name, std::string pin_hash) : name_(std::move(name)), pin_hash_(std::move(pin_hash)) {}

    std::string name_;
    std::string pin_hash_;
};

struct Session {
    db::Store& store;
    Person person;
};

/// Until a store has accounts anyone may operate and configure, but nobody supervises.
enum class Need { operate, configure, supervise };

/// Throws NotAllowed.
void require(const Session& session, Need need);

/// A transaction by someone who is allowed it.
class Change {
public:
    Change(Session& session, Need need);

    /// Returns the entry's id. Refuses a lot that another station holds.
    std::string record(const lots::Lot& lot, const lots::Fact& fact);
    /// Returns the lot as this change leaves it.
    lots::Lot commit(const lots::Lot& lot);
    void commit() { transaction_.commit(); }

private:
    Session& session_;
    db::Transaction transaction_;
};

/// By name or id; a void lot only if no other has taken its name. Throws NotFound.
/// Of namesakes in a plant it is the one held here, or with "NAME@STATION" the one held there.
lots::Lot find_lot(const db::Store& store, const std::string& name);

/// Throws std::invalid_argument, which says that the lot is not open and what it is.
void require_open(const lots::Lot& lot);
void require_not_void(const lots::Lot& lot);
/// In a plant, only the station that holds a lot adds to it. `require_open` asks this too.
void require_held(const lots::Lot& lot);

/// As they were when the lot was opened.
Module module_of(const lots::Lot& lot);
Standard standard_of(const lots::Lot& lot);

}  // namespace lcdqc::workflows
