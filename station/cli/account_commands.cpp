#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "station/cli/desk.hpp"
#include "station/cli/lot_text.hpp"
#include "station/cli/verbs.hpp"
#include "station/workflows/accounts.hpp"
#include "station/workflows/tokens.hpp"

namespace lcdqc {
namespace {

using namespace workflows;

std::string new_pin(const std::string& name) {
    auto pin = read_pin("LCDQC_NEW_PIN", "A new PIN for " + name);
    if (pin != read_pin("LCDQC_NEW_PIN", "The same again")) {
        throw std::invalid_argument("the two PINs differ");
    }
    return pin;
}

Exit list(const Desk& desk) {
    auto accounts = nlohmann::json::array();
    reports::Table table{{{"Name"}, {"Role"}, {""}}};
    for (const auto& account : db::read_accounts(desk.store)) {
        accounts.push_back({{"name", account.name}, {"role", name_of(account.role)}, {"disabled", account.disabled}});
        table.rows.push_back({account.name, std::string(name_of(account.role)), account.disabled ? "disabled" : ""});
    }
    desk.answer({{"accounts", accounts}},
                table.rows.empty() ? "No accounts: anyone may inspect, and nobody supervises" : table_text(table));
    return Exit::done;
}

Exit add(const Invocation& call) {
    const auto role = parse_name<db::Role>(call.text("--role"), "--role");
    Desk desk(call);
    require(desk.session(), Need::configure);
    const auto pin = new_pin(call.text("NAME"));
    desk.founding([&](Session& session) { return add_account(session, call.text("NAME"), role, pin); });
    return list(desk);
}

Exit change(const Invocation& call) {
    AccountChange wanted;
    if (call.has("--role")) {
        wanted.role = parse_name<db::Role>(call.text("--role"), "--role");
    }
    if (call.has("--disable") != call.has("--enable")) {
        wanted.disabled = call.has("--disable");
    }
    Desk desk(call);
    auto& session = desk.session();
    if (call.has("--new-pin")) {
        wanted.pin = new_pin(call.text("NAME"));
    }
    change_account(session, call.text("NAME"), wanted);
    return list(desk);
}

Exit token(const Invocation& call) {
    Desk desk(call);
    const auto& name = call.text("NAME");
    if (call.has("--revoke")) {
        revoke_token(desk.session(), name);
        desk.answer({{"token", nullptr}}, fmt::format("{} has no token now", tidy(name)));
    } else {
        const auto issued = issue_token(desk.session(), name);
        desk.answer({{"token", issued}}, fmt::format("The token of {}, shown only this once:\n{}", tidy(name), issued));
    }
    return Exit::done;
}

}  // namespace

Commands account_commands() {
    const Argument name{"NAME", Given::once, "The person"};
    const std::string roles = "operator, supervisor or auditor";
    return {
        {"account", "Who may do what. PINs are typed, or come from LCDQC_PIN and LCDQC_NEW_PIN"},
        {"account list", "List the accounts", {}, [](const Invocation& call) { return list(Desk(call)); }},
        {"account add", "Add an account; the first is a supervisor's", {name, {"--role", Given::once, roles}}, add},
        {"account change",
         "Change a PIN or a role, or disable an account",
         {name,
          {"--new-pin", Given::flag, "Ask for a new PIN"},
          {"--role", Given::maybe, roles},
          {"--disable", Given::flag, "It can no longer sign in"},
          {"--enable", Given::flag, "It can again"}},
         change},
        {"account token",
         "Issue a token with which a program uses the HTTP API as this account",
         {name, {"--revoke", Given::flag, "Only withdraw the one that it has"}},
         token},
    };
}

}  // namespace lcdqc
