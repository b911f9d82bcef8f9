#include <catch2/catch.hpp>
#include <thread>

#include "station/console/route.hpp"
#include "station/files/text_file.hpp"
#include "station/workflows/accounts.hpp"
#include "station/workflows/tokens.hpp"
#include "tests/support/floor.hpp"
#include "tests/support/http_client.hpp"

using namespace lcdqc;
using namespace lcdqc::console;
using namespace lcdqc::testing;
using Catch::Contains;
using nlohmann::json;

namespace {

using Headers = std::map<std::string, std::string>;

/// A store with an account and a token for each role, and the console on it.
class Console {
public:
    Console() {
        floor.now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
        floor.promote();
        tokens["supervisor"] = workflows::issue_token(floor.session, floor.session.person.name());
        for (const auto role : {db::Role::line_operator, db::Role::auditor}) {
            const std::string name(name_of(role));
            workflows::add_account(floor.session, name, role, Floor::pin);
            tokens[name] = workflows::issue_token(floor.session, name);
        }
    }

    Response send(Headers headers, const std::string& method, const std::string& route,
                  const std::string& body = "") const {
        headers.emplace("host", "localhost:8750");
        return api.answer({method, "/api/v1" + route, headers, body});
    }
    Headers as(const std::string& role) const { return {{"authorization", "Bearer " + tokens.at(role)}}; }
    Response post(const std::string& role, const std::string& route, const std::string& body = "") const {
        return send(as(role), "POST", route, body);
    }
    json get(const std::string& route) const { return json_of(send(as("auditor"), "GET", route)); }

    json bench_once(const std::function<bool(const json&)>& is_so) const {
        auto bench = get("/station")["bench"];
        for (; bench["busy"] == true && !is_so(bench); bench = get("/station")["bench"]) {
            std::this_thread::sleep_for(std::chrono::milliseconds(20));
        }
        return bench;
    }
    json bench_at_rest() const {
        return bench_once([](const json&) { return false; });
    }

    Floor floor{db::Reality::simulated};
    std::map<std::string, std::string> tokens;
    Api api{{floor.store.path(), floor.catalog, {.port = 8750, .names = {"bench-3.example"}}, "virtual"}};
};

/// With lot L-1, and 1 for whatever else the path names.
std::string path_of(const Route& route) {
    auto path = route.path;
    for (const char* place : {"L-1", "1"}) {
        if (const auto at = path.find("{}"); at != std::string::npos) {
            path.replace(at, 2, place);
        }
    }
    return path;
}

/// Enough of the route's fields to get as far as its workflow.
std::string body_for(const Route& route) {
    const json values{{"lot", "L-2"},       {"module", four_models[0]},
                      {"size", 5},          {"serial", "U1"},
                      {"act", "void"},      {"reason", "r"},
                      {"pass", true},       {"note", "n"},
                      {"entry", "e"},       {"customer", "c"},
                      {"quantity", 1},      {"temperature_c", 22},
                      {"order", "tighten"}, {"to", "bench-2"}};
    auto body = json::object();
    for (const auto& name : route.fields) {
        if (values.contains(name)) {
            body[name] = values[name];
        }
    }
    return route.takes == Takes::upload ? results_csv(1, 1) : body.dump();
}

}  // namespace

TEST_CASE("every route needs a sign-in and no route lets an auditor change anything") {
    Console console;
    console.floor.open("L-1");
    const auto events = console.floor.store.event_count();
    const auto manual = read_file(LCDQC_SOURCE_DIR "/docs/api.md", megabyte);
    for (const auto& route : all_routes()) {
        CAPTURE(route.method, route.path);
        auto documented = route.method + " " + route.path;
        for (const char* name : {"LOT", route.path.ends_with("units/{}") ? "SERIAL" : "N"}) {
            if (const auto at = documented.find("{}"); at != std::string::npos) {
                documented.replace(at, 2, route.path.starts_with("/lots") ? name : "NAME");
            }
        }
        CHECK(manual.find("`" + documented + "`") != std::string::npos);
        if (route.takes == Takes::json_from_anyone) {
            CHECK(route.path == "/session");
            continue;
        }
        CHECK(status_of(console.send({}, route.method, path_of(route))) == 401);
        if (route.method != "GET" && !route.path.ends_with("/print")) {
            CHECK(status_of(console.send(console.as("auditor"), route.method, path_of(route), body_for(route))) == 403);
        }
    }
    for (const auto& route : all_routes()) {
        for (const char* ending :
             {"/rulings", "/overrides", "/voidings", "/golden", "/switching", "/teach", "/waiver"}) {
            if (route.path.ends_with(ending)) {
                CAPTURE(route.path);
                CHECK(status_of(console.post("operator", path_of(route), body_for(route))) == 403);
            }
        }
    }
    CHECK(console.floor.store.event_count() == events);
}

TEST_CASE("a store without accounts lets nobody in") {
    const Scratch scratch;
    const Api api({scratch / "none.db", Catalog::load(), {}, (scratch / "none.toml").string()});
    const Headers host{{"host", "127.0.0.1"}};
    CHECK(status_of(api.answer({"GET", "/api/v1/lots", host})) == 401);
    CHECK(status_of(api.answer({"POST", "/api/v1/session", host, R"({"name": "a", "pin": "1234"})"})) == 401);
    CHECK(status_of(api.answer({"GET", "/", host})) == 200);
    CHECK(api.wants().size() == 2);
    CHECK_FALSE(std::filesystem::exists(scratch / "none.db"));
}

TEST_CASE("a cookie is good until sign-out or a change of the account and a token until it is revoked") {
    Console console;
    const auto sign_in = [&](const char* name, const char* pin) {
        return console.send({}, "POST", "/session", json{{"name", name}, {"pin", pin}}.dump());
    };
    const auto cookie = [&] {
        const auto set = sign_in("Operator", Floor::pin).headers.at("Set-Cookie");
        CHECK_THAT(set, Contains("HttpOnly") && Contains("SameSite=Strict"));
        return Headers{{"cookie", "other=1; " + set.substr(0, set.find(';'))}};
    };
    const auto lists = [&](const Headers& headers) { return status_of(console.send(headers, "GET", "/lots")) == 200; };
    const auto first = cookie();
    const auto second = cookie();
    console.send(first, "DELETE", "/session");
    CHECK_FALSE(lists(first));
    CHECK(lists(second));
    workflows::change_account(console.floor.session, "operator", {.disabled = true});
    CHECK_FALSE(lists(second));
    CHECK_FALSE(lists(console.as("operator")));

    const auto wrong = sign_in("auditor", "0000");
    CHECK(wrong.delay >= std::chrono::seconds(1));
    CHECK(wrong.body == sign_in("nobody", "0000").body);
    for (int tries = 1; tries < 5; ++tries) {
        sign_in("auditor", "0000");
    }
    CHECK(status_of(sign_in("auditor", Floor::pin)) == 401);

    CHECK(lists(console.as("auditor")));
    CHECK(console.floor.lcdqc({"account", "token", "auditor", "--revoke"}).exit_code == 0);
    CHECK_FALSE(lists(console.as("auditor")));
    CHECK_FALSE(lists({{"authorization", "Bearer "}}));
}

TEST_CASE("a sign-in ends after a long shift") {
    const Floor floor;
    SignIns sign_ins;
    const auto start = SignIns::Clock::now();
    const auto cookie = sign_ins.begin(floor.session.person, start);
    CHECK(sign_ins.find(cookie, start + std::chrono::hours(12)));
    CHECK_FALSE(sign_ins.find(cookie, start + std::chrono::hours(13)));
}

TEST_CASE("another name or another page is refused even with a good sign-in") {
    const Console console;
    const auto status_with = [&](const char* name, const char* value) {
        auto headers = console.as("operator");
        headers[name] = value;
        return status_of(console.send(headers, "GET", "/lots"));
    };
    for (const auto* host : {"127.0.0.1:8750", "[::1]:8750", "LOCALHOST", "bench-3.example:8750"}) {
        CHECK(status_with("host", host) == 200);
    }
    for (const auto* host : {"", "other.example", "localhost.other.example", "localhost:8750, other.example"}) {
        CHECK(status_with("host", host) == 403);
    }
    CHECK(status_with("origin", "http://localhost:8750") == 200);
    for (const auto* origin : {"null", "", "http://localhost:8751", "https://localhost:8750", "http://other.example"}) {
        CHECK(status_with("origin", origin) == 403);
    }
    CHECK(status_with("sec-fetch-site", "same-site") == 403);
}

TEST_CASE("a mistaken request is refused with its cause and records nothing") {
    Console console;
    console.floor.open("L-1");
    const auto events = console.floor.store.event_count();
    const auto [route, body, status, cause] = GENERATE(table<std::string, std::string, int, std::string>({
        {"/lots/L-1/results", R"({"serial": "U1", "failed_item": ["8"]})", 400, "failed_item"},
        {"/lots/L-1/results", R"({"serial": "U1", "failed_items": "8"})", 400, "a list"},
        {"/lots/L-1/results", R"({"serial": "U1", "failed_items": ["8"], "failed_items": []})", 400, "once"},
        {"/lots/L-1/results", R"({"serial": " "})", 400, "serial"},
        {"/lots/L-1/results", R"({"serial": [[[[1]]]]})", 400, "nested"},
        {"/lots/L-1/results", "serial=U1", 400, "JSON"},
        {"/lots/L-1/results?serial=%FF", "", 400, "UTF-8"},
        {"/lots/L-1/results?serial=%F", "", 400, "hexadecimal"},
        {"/lots/L-1/shipments", R"({"customer": "C", "quantity": 1.5})", 400, "whole number"},
        {"/lots/L-1/tests", "{}", 400, "serial"},
        {"/lots/L-1/close", "", 400, "short"},
        {"/lots/L-9/close", "", 404, "L-9"},
        {"/lots/L-1", "", 405, "method"},
    }));
    const auto response = console.post("operator", route, body);
    CHECK(status_of(response) == status);
    CHECK_THAT(json_of(response)["error"], Contains(cause));
    CHECK(console.floor.store.event_count() == events);
}

TEST_CASE("an MES opens and decides and ships a lot with its token") {
    const Console console;
    const json lot{{"lot", "批 1/2"}, {"module", four_models[0]}, {"size", 480}};
    const std::string route = "/lots/%E6%89%B9%201%2F2";
    CHECK(status_of(console.post("operator", "/lots", lot.dump())) == 201);
    auto head = console.as("operator");
    CHECK(console.api.upload_bytes({"POST", "/api/v1" + route + "/sheet", head}) > 0);
    CHECK(console.api.upload_bytes({"POST", "/api/v1" + route + "/close", head}) == 0);
    CHECK(console.api.upload_bytes({"POST", "/api/v1" + route + "/sheet", console.as("auditor")}) == 0);
    console.post("operator", route + "/sheet", results_csv(1, 80, {{7, a_minor}}));
    CHECK(json_of(console.post("operator", route + "/close"))["state"] == "accepted");
    CHECK(json_of(console.post("operator", route + "/shipments", R"({"customer": "C", "quantity": 400})"))["left"] ==
          79);

    const auto shown = console.get(route);
    const auto printed = console.floor.lcdqc({"lot", "show", "批 1/2", "--json"}).json();
    for (const auto& [key, value] : printed.items()) {
        CHECK(shown.at(key) == value);
    }
    CHECK(console.get(route + "/units?failed=true")["units"][0]["serial"] == "U7");
    CHECK(console.get(route + "/units?offset=75&limit=10")["units"].size() == 5);
    CHECK(console.get("/history?customer=c")["shipments"][0]["quantity"] == 400);
    CHECK(console.get(route + "/report?format=json")["units"].size() == 80);
    CHECK(console.get("/files/..%2F..%2Fqc.db").contains("error"));
}

TEST_CASE("the bench does one task at a time and a request that is sent again tests nothing") {
    const Console console;
    console.post("operator", "/lots", R"({"lot": "L-1", "module": "GFR1602GE-BNFEJT5", "size": 5})");
    const auto test = [&] {
        return console.post("operator", "/lots/L-1/tests", R"({"unlabelled": true, "after": "none"})");
    };
    CHECK(status_of(console.post("operator", "/bench/aim", R"({"module": "GFR1602GE-BNFEJT5"})")) == 202);
    CHECK(console.bench_once([](const json& bench) { return bench.contains("meters"); })["meters"]["in_focus"] == true);
    CHECK(console.send(console.as("auditor"), "GET", "/bench/picture").body.starts_with("\xFF\xD8"));
    CHECK(status_of(test()) == 409);
    console.post("operator", "/bench/stop");
    CHECK(console.bench_at_rest()["stopped"] == true);

    CHECK(status_of(test()) == 202);
    CHECK(status_of(test()) == 409);
    CHECK(console.bench_at_rest()["result"]["verdict"] == "pass");
    CHECK(status_of(test()) == 409);
    CHECK(console.get("/lots/L-1")["inspected"] == 1);
}

TEST_CASE("a real store never gets the virtual bench") {
    const Floor floor;
    CHECK(floor.lcdqc({"serve", "--port", "0", "--bench", "virtual"}).refused_for("simulated"));
}
