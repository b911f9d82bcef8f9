#include "station/workflows/tokens.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "db/digest.hpp"

namespace lcdqc::workflows {
namespace {

constexpr std::size_t token_bytes = 32;

std::string token_key(const std::string& name) {
    return "token/" + key_of(name);
}

void record_digest(Session& session, const std::string& name, const std::string& digest) {
    Change change(session, Need::supervise);
    if (std::ranges::none_of(db::read_accounts(session.store),
                             [&](const db::Account& account) { return key_of(account.name) == key_of(name); })) {
        throw NotFound(fmt::format("there is no account for \"{}\"", tidy(name)));
    }
    db::record_setting(session.store, session.person.name(), token_key(name), digest);
    change.commit();
}

}  // namespace

std::string issue_token(Session& session, const std::string& name) {
    auto token = db::random_hex(token_bytes);
    record_digest(session, name, db::digest_of(token));
    return token;
}

void revoke_token(Session& session, const std::string& name) {
    record_digest(session, name, "");
}

Person Person::by_token(const db::Store& store, const std::string& token) {
    const auto digest = db::digest_of(token);
    auto settings = db::read_settings(store);
    for (const auto& account : db::read_accounts(store)) {
        if (!account.disabled && settings[token_key(account.name)] == digest) {
            return {account.name, account.pin_hash};
        }
    }
    throw NotAllowed("that token is not in use");
}

}  // namespace lcdqc::workflows
