#pragma once

#include "station/workflows/session.hpp"

/// A token lets a program act as one account. The store keeps only its digest. Both take a supervisor.
namespace lcdqc::workflows {

/// It replaces the account's earlier one.
std::string issue_token(Session& session, const std::string& name);
void revoke_token(Session& session, const std::string& name);

}  // namespace lcdqc::workflows
