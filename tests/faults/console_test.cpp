#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <future>
#include <nlohmann/json.hpp>

#include "db/audit.hpp"
#include "inspection/lots/stock.hpp"
#include "station/files/text_file.hpp"
#include "station/workflows/tokens.hpp"
#include "tests/support/floor.hpp"
#include "tests/support/http_client.hpp"
#include "tests/support/process.hpp"
#include "tests/support/soak.hpp"
#include "tests/support/terminal.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using namespace std::chrono_literals;
using Catch::Contains;
using nlohmann::json;

namespace {

/// The real `lcdqc serve`, on a store with a supervisor.
struct Served {
    Served() {
        floor.promote();
        token = workflows::issue_token(floor.session, floor.session.person.name());
    }

    void start(const std::string& bench = "none.toml") {
        console.emplace(floor.scratch, std::vector<std::string>{program_path(), "--db", "qc.db", "serve", "--port", "0",
                                                                "--json", "--bench", bench});
        while (!json::accept(console->out())) {
            REQUIRE(console->running());
            std::this_thread::sleep_for(2ms);
        }
        port = json::parse(console->out())["port"];
    }

    [[nodiscard]] console::Response post(const std::string& route, const json& body) const {
        HttpClient client(port);
        client.token = token;
        return client.ask("POST", "/api/v1" + route, body.dump());
    }

    Floor floor;
    std::string token;
    std::optional<Process> console;
    int port = 0;
};

}  // namespace

TEST_CASE_METHOD(Served, "the console and commands that ship one lot at once never ship more than it has") {
    start();
    for (int round = 0; round < rounds(1, 10); ++round) {
        const auto lot = fmt::format("L-{}", round);
        floor.decide(lot);
        // The console is far quicker than a command, so it keeps writing, and ships only once a command has.
        std::atomic<bool> commands_began = false;
        std::atomic<int> commands_left = 3;
        std::atomic<int> acknowledged = 0;
        const auto by_command = [&] {
            Outcome outcome;
            while (outcome.exit_code == 0) {
                outcome = floor.lcdqc({"ship", lot, "--customer", "C", "--quantity", "60"});
                acknowledged += outcome.exit_code == 0 ? 60 : 0;
                commands_began = true;
            }
            --commands_left;
            return outcome.err;
        };
        const auto by_console = [&] {
            for (;; std::this_thread::sleep_for(10ms)) {
                const bool last_try = commands_left == 0;
                const bool ships = commands_began;
                const auto response = ships ? post("/lots/" + lot + "/shipments", {{"customer", "C"}, {"quantity", 5}})
                                            : post("/lots/" + lot + "/room", {{"temperature_c", 23}});
                acknowledged += ships && status_of(response) < 300 ? 5 : 0;
                if (status_of(response) > 400 || (status_of(response) == 400 && last_try)) {
                    return response.body;
                }
            }
        };
        std::vector<std::future<std::string>> writers;
        for (int count = commands_left; count > 0; --count) {
            writers.push_back(std::async(std::launch::async, by_command));
            writers.push_back(std::async(std::launch::async, by_console));
        }
        for (auto& writer : writers) {
            CHECK_THAT(writer.get(), Contains("left to ship"));
        }
        const auto shipped = floor.lot(lot);
        CHECK(lots::Stock(shipped, lots::Units(shipped)).shipped() == 480);
        CHECK(acknowledged == 480);
    }
    CHECK(db::audit(floor.store).intact());
}

TEST_CASE_METHOD(Served, "kill -9 of the console loses no result that it answered") {
    floor.open("L", 100'000);
    Chance chance;
    int sent = 0;
    std::vector<std::string> answered;
    for (int round = 0; round < rounds(3, 100); ++round) {
        // Nobody else has the store open, so each console finds the journal as the last one left it.
        floor.store = db::Store::open_or_blank("");
        start();
        std::promise<void> busy;
        auto client = std::async(std::launch::async, [&] {
            try {
                for (int count = 0; count < 1000; ++count) {
                    const auto serial = fmt::format("S{}", ++sent);
                    if (status_of(post("/lots/L/results", {{"serial", serial}})) < 300) {
                        answered.push_back(serial);
                    }
                    count == 0 ? busy.set_value() : void();
                }
            } catch (const std::runtime_error&) {
                // The console is gone.
            }
        });
        REQUIRE(busy.get_future().wait_for(5min) == std::future_status::ready);
        std::this_thread::sleep_for(chance.below(30'000) * 1us);
        console->signal(SIGKILL);
        CHECK(console->wait().exit_code == 128 + SIGKILL);
    }
    floor.store = db::Store::open(floor.scratch / "qc.db");
    const auto lot = floor.lot("L");
    const lots::Units units(lot);
    CHECK(std::ssize(answered) >= sent - rounds(3, 100));
    CHECK(std::ranges::all_of(answered, [&](const auto& serial) { return units.find(serial) != nullptr; }));
    CHECK(db::audit(floor.store).intact());
    fmt::print("{} results answered, and {} more recorded but not answered\n", answered.size(),
               units.size() - answered.size());
}

TEST_CASE_METHOD(Served, "a command cannot take the bench from the console") {
    write_file(floor.scratch / "bench.toml", "fixture.port = './port'\ncamera = { kind = 'folder', folder = '.' }\n");
    const Terminal silent_board(floor.scratch / "port");
    start("bench.toml");
    REQUIRE(status_of(post("/bench/aim", {{"module", character_model}})) == 202);
    while (!silent_board.opened()) {
        std::ignore = silent_board.read();
    }
    console->signal(SIGSTOP);
    const auto outcome = floor.lcdqc({"capture", character_model, "--bench", "bench.toml", "--out", "unit"});
    CAPTURE(outcome.err);
    CHECK(outcome.refused_for("is in use by"));
}
