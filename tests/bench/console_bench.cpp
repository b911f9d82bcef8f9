#include <fmt/format.h>

#include <atomic>
#include <nlohmann/json.hpp>

#include "station/console/api.hpp"
#include "station/workflows/tokens.hpp"
#include "tests/bench/benchmark.hpp"
#include "tests/support/floor.hpp"
#include "tests/support/http_client.hpp"
#include "tests/support/running_server.hpp"

using namespace lcdqc;
using namespace lcdqc::bench;
using namespace lcdqc::testing;
using namespace std::chrono_literals;
using nlohmann::json;

namespace {

constexpr int screens = 50;
constexpr int rounds = 5;
constexpr auto poll_time = 200ms;  // As station.js has it while the bench is busy.
constexpr double most_slowdown = 1.10;

/// Asks for what the operator's screen does: the station, each new picture, and the lot when it has changed.
void watch(const std::stop_token& stop, int port, const std::string& token, std::atomic<long>& answers) {
    HttpClient client(port);
    client.token = token;
    const auto get = [&](const char* route) {
        auto response = client.ask("GET", std::string("/api/v1") + route);
        answers += status_of(response) == 200 ? 1 : 0;
        return response;
    };
    for (json seen; !stop.stop_requested(); std::this_thread::sleep_for(poll_time)) {
        auto station = json_of(get("/station"));
        if (station["events"] != seen["events"]) {
            get("/lots/L-1");
        }
        if (station["bench"]["picture"] != seen["bench"]["picture"] && station["bench"]["picture"] != 0) {
            get("/bench/picture");
        }
        seen = std::move(station);
    }
}

void test_unit(HttpClient& client) {
    auto bench = json_of(client.ask("POST", "/api/v1/lots/L-1/tests", R"({"unlabelled": true})")).at("bench");
    while (bench["busy"] == true) {
        std::this_thread::sleep_for(20ms);
        bench = json_of(client.ask("GET", "/api/v1/station"))["bench"];
    }
    if (bench["result"]["verdict"] != "pass") {
        throw std::runtime_error("a good unit did not pass: " + bench.dump());
    }
}

/// From the request to the stored verdict, on the virtual bench in real time. The clients share the same processors.
const Benchmark polling("console", [] {
    Floor floor(db::Reality::simulated);
    floor.promote();
    floor.open("L-1");
    const auto token = workflows::issue_token(floor.session, floor.session.person.name());
    const console::Api api({floor.store.path(), floor.catalog, {}, "virtual"});
    const RunningServer server({[&](const console::Request& request) { return api.answer(request); }});
    HttpClient client(server.port());
    client.token = token;
    test_unit(client);

    std::vector<double> alone;
    std::vector<double> watched;
    std::atomic<long> answers = 0;
    for (int round = 0; round < rounds; ++round) {
        alone.push_back(seconds_of([&] { test_unit(client); }));
        std::vector<std::jthread> watchers;
        for (int screen = 0; screen < screens; ++screen) {
            watchers.emplace_back(watch, server.port(), token, std::ref(answers));
            std::this_thread::sleep_for(poll_time / screens);
        }
        watched.push_back(seconds_of([&] { test_unit(client); }));
        std::ranges::for_each(watchers, &std::jthread::request_stop);
    }
    std::ranges::sort(alone);
    std::ranges::sort(watched);
    hold_to(fmt::format("The median cycle: {:.2f} s with {} screens ({} answers a cycle), over {:.2f} s alone",
                        watched[rounds / 2], screens, answers / rounds, alone[rounds / 2]),
            watched[rounds / 2] / alone[rounds / 2], most_slowdown);
});

}  // namespace
