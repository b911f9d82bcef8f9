#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "station/console/api.hpp"
#include "station/workflows/tokens.hpp"
#include "tests/plant/works.hpp"
#include "tests/support/http_client.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using nlohmann::json;

TEST_CASE("the console syncs in the background and goes on without the server and says how far behind it is") {
    Works works;
    works.one.promote();
    const auto token = workflows::issue_token(works.one.session, works.one.session.person.name());
    const console::Api api({.store = works.one.store.path(), .catalog = works.one.catalog, .plant = works.one.url});
    const auto ask = [&](const char* method, const std::string& route, const json& body = json::object()) {
        return json_of(api.answer(
            {method, "/api/v1" + route, {{"host", "localhost"}, {"authorization", "Bearer " + token}}, body.dump()}));
    };
    const auto plant = [&] { return ask("GET", "/station")["plant"]; };

    works.server.kill();
    CHECK(ask("POST", "/lots", {{"lot", "L-1"}, {"module", four_models[0]}, {"size", 5}})["state"] == "open");
    wait_until([&] { return plant()["last_error"].is_string() && plant()["events_behind"] >= 2; });
    CHECK(plant().dump().find(works.server.password("bench1")) == std::string::npos);

    works.server.start();
    wait_until([&] { return plant()["last_error"].is_null() && plant()["events_behind"] == 0; });
    works.two.sync();
    CHECK(works.two.lot("L-1").whereabouts().station == "bench1");

    CHECK(ask("POST", "/lots/L-1/hand-over", {{"to", "bench2"}})["here"] == false);
    CHECK(ask("POST", "/lots/L-1/results", {{"serial", "U1"}}).contains("error"));
    works.two.sync();
    CHECK(works.two.lot("L-1").whereabouts().here);
}
