#include "station/console/route.hpp"
#include "station/workflows/settings.hpp"

namespace lcdqc::console {
namespace {

using nlohmann::json;

/// Someone who is not signed in learns only what the sign-in page must say.
Response show(Call& call) {
    const auto settings = workflows::settings_of(call.store);
    const auto& bench = call.station.bench;
    json out{{"person", nullptr},
             {"has_accounts", !db::read_accounts(call.store).empty()},
             {"bench", bench.is_virtual() ? json("virtual")
                       : bench.is_named() ? json("real")
                                          : json()},
             {"plant", settings.plant},
             {"language", name_of(settings.language)}};
    if (call.session) {
        const auto& person = call.session->person;
        out["person"] = {{"name", person.name()}, {"role", name_of(person.role(call.store).value())}};
    }
    return call.answer(out);
}

workflows::Person person_named(Call& call) {
    const auto name = call.fields.text("name");
    const auto pin = call.fields.text("pin");
    try {
        auto person = workflows::Person::sign_in(call.store, name, [&] { return pin; });
        if (person.role(call.store)) {
            return person;
        }
    } catch (const workflows::NotAllowed&) {
        // One answer for every cause, so that it tells nobody which names have accounts.
        throw Refusal(Status::unauthorized, "wrong name or PIN; five wrong tries lock an account for five minutes");
    }
    throw Refusal(Status::unauthorized, "nobody has an account yet; add one with `lcdqc account add`");
}

Response with_cookie(Call& call, const std::string& cookie) {
    const auto& site = call.station.options.site;
    call.station.sign_ins.end(call.request.cookie(site.cookie_name()));
    auto response = show(call);
    response.headers["Set-Cookie"] = site.cookie(cookie);
    return response;
}

Response sign_in(Call& call) {
    const auto person = person_named(call);
    call.session.emplace(workflows::Session{call.store, person});
    return with_cookie(call, call.station.sign_ins.begin(person));
}

Response sign_out(Call& call) {
    call.session.reset();
    return with_cookie(call, "");
}

}  // namespace

Routes session_routes() {
    return {
        {"GET", "/session", {}, show, Takes::json_from_anyone},
        {"POST", "/session", {"name", "pin"}, sign_in, Takes::json_from_anyone},
        {"DELETE", "/session", {}, sign_out, Takes::json_from_anyone},
    };
}

}  // namespace lcdqc::console
