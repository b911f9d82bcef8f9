#pragma once

#include "station/workflows/session.hpp"

namespace lcdqc::workflows {

/// The first account is a supervisor's, and anyone may add it. From then on every change needs a name and a PIN.
db::Account add_account(Session& session, const std::string& name, db::Role role, const std::string& pin);

struct AccountChange {
    std::optional<db::Role> role;
    std::optional<std::string> pin;
    std::optional<bool> disabled;
};

/// Anyone may change their own PIN; all else takes a supervisor. The last supervisor stays one.
db::Account change_account(Session& session, const std::string& name, const AccountChange& wanted);

}  // namespace lcdqc::workflows
