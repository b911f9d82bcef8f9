#include <catch2/catch.hpp>
#include <csignal>
#include <nlohmann/json.hpp>

#include "station/workflows/syncer.hpp"
#include "tests/plant/works.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;
using namespace std::chrono_literals;
using Catch::Contains;

TEST_CASE_METHOD(Works,
                 "three stations agree after the server and a station are killed in mid-sync and batches come twice") {
    sync();
    one.decide("A-1", {{3, a_major}});
    two.decide("B-1");
    two.ship("B-1", 100);
    three.open("C-1");
    three.photograph("C-1", "S1", Verdict::minor);
    const auto on_server = [&] { return std::stoll(server.value("SELECT count(*) FROM lcdqc_log.events")); };
    const auto at_first = on_server();

    {
        INFO("the server dies with three batches in and none committed");
        const Turnstile turnstile(server);
        std::array syncs{RunningSync(one), RunningSync(two), RunningSync(three)};
        turnstile.await(3);
        server.kill();
        for (auto& running : syncs) {
            CHECK(running.wait().exit_code == 3);
        }
    }
    one.produce("A-2", 2500);
    CHECK(one.status().events_behind == one.store.head().sequence - 2);
    CHECK_THAT(one.status().last_error, Contains("cannot reach"));
    server.start();
    CHECK(on_server() == at_first);

    {
        INFO("a station dies, and its batch is committed after it has sent that batch again");
        std::optional<Turnstile> turnstile(server);
        RunningSync killed(one);
        turnstile->await(1);
        killed.signal(SIGKILL);
        killed.wait();
        RunningSync again(one);
        turnstile->await(2);
        turnstile.reset();
        CHECK(again.wait().exit_code == 0);
        CHECK(on_server() == at_first + one.store.head().sequence - 2);
    }
    {
        INFO("a station dies while it takes those events");
        const auto before = two.store.event_count();
        const RunningSync killed(two);
        wait_until([&] { return two.store.event_count() > before; });
    }
    {
        INFO("a batch comes twice, and then one that overlaps it");
        db::plant::Server direct(db::plant::Address(three.url), "");
        const auto batch = db::plant::batch_of(three.store, three.store.station(), 2);
        CHECK(direct.send(batch));
        CHECK_FALSE(direct.send(batch));
        three.record("C-1", 2, 5);
        CHECK_FALSE(direct.send(db::plant::batch_of(three.store, three.store.station(), 3)));
    }

    sync();
    check_agreement();
    CHECK(on_server() == one.store.head().sequence + two.store.head().sequence + three.store.head().sequence);
    CHECK(three.lot("A-2").all<lots::UnitTest>().size() == 2500);
    const auto moved = one.sync();
    CHECK(moved.events_sent + moved.events_received + moved.pictures_sent + moved.pictures_received == 0);
}

TEST_CASE_METHOD(Works, "the stations fill in a server that was put back from an old backup") {
    one.decide("A-1");
    sync();
    const auto tool = [&](const char* name, const std::vector<std::string>& more) {
        std::vector<std::string> words{PlantServer::program(name), "-d", server.admin()};
        words.insert(words.end(), more.begin(), more.end());
        const auto outcome = one.scratch.run(words);
        REQUIRE(outcome.err.empty());
    };
    tool("pg_dump", {"-Fc", "-f", "plant.dump"});
    one.open("A-2");
    const auto picture = one.photograph("A-2", "S1", Verdict::minor).view;
    hand_over(one.session, one.url, "A-2", "bench2", "");
    two.sync();
    two.record("A-2", 2, 9);
    sync();

    server.query("DROP SCHEMA lcdqc, lcdqc_log CASCADE");
    tool("pg_restore", {"plant.dump"});
    three.decide("C-1");
    three.sync();
    CHECK_THROWS_WITH(two.sync(), Contains("does not hold the lot"));
    sync();
    check_agreement();
    CHECK(server.value("SELECT count(*) FROM lcdqc.pictures WHERE picture = '" + picture + "'") == "1");
    CHECK(server.value("SELECT station FROM lcdqc.lots WHERE lot = 'A-2'") == "bench2");

    INFO("and a new server in the place of one that is lost");
    server.query("DROP SCHEMA lcdqc, lcdqc_log CASCADE");
    server.add({"bench1", "bench2", "bench3"});
    for (auto* station : {&one, &two, &three}) {
        CHECK_THROWS_WITH(station->sync(), Contains("another plant"));
        rebuild_station(station->session, station->url, "a new server");
    }
    sync();
    check_agreement();
}

TEST_CASE_METHOD(Works, "the background sync outlasts the server and never holds up the line") {
    std::optional<Syncer> syncer(std::in_place, one.store.path(), one.url, 50ms);
    const auto is_on_server = [&](const std::string& lot) {
        return !server.query("SELECT FROM lcdqc.lots WHERE lot = '" + lot + "'").empty();
    };
    one.open("A-1");
    wait_until([&] { return is_on_server("A-1") && syncer->status().last_success; });

    server.kill();
    one.open("A-2");
    wait_until([&] { return syncer->status().events_behind == 2 && !syncer->status().last_error.empty(); });
    server.start();
    wait_until([&] { return is_on_server("A-2") && syncer->status().last_error.empty(); });

    // Neither the line nor the stopping waits for the server, which here never answers.
    const Turnstile turnstile(server);
    one.open("A-3");
    turnstile.await(1);
    one.decide("A-4");
    syncer.reset();
    CHECK_FALSE(is_on_server("A-3"));
    CHECK(one.status().last_error.empty());
}

TEST_CASE_METHOD(Works, "no password shows in an answer or an error or the store or the server's log") {
    const auto password = server.password("bench1");
    const auto socket = "?host=" + (server.scratch / "").string();
    std::string said;
    const auto run = [&](const std::vector<std::string>& words) {
        const auto outcome = one.lcdqc(words);
        said += outcome.out + outcome.err;
        return outcome.exit_code;
    };
    CHECK(run({"sync", "--plant", one.url}) == 0);
    CHECK(run({"sync", "--plant", "postgresql://lcdqc_bench2:" + password + "@/postgres" + socket}) == 3);
    for (const auto& mistyped :
         {"postgresql://u:" + password + "/postgres" + socket, "postgresql://u:1/" + password + "@/postgres" + socket,
          "postgresql://u:" + password + "%zz@/postgres" + socket, server.admin() + " password=x " + password}) {
        CHECK(run({"sync", "--plant", mistyped}) == 2);
    }
    CHECK(run({"sync", one.url}) == 2);
    server.kill();
    CHECK(run({"sync", "--plant", one.url}) == 3);
    CHECK(run({"plant", "status", "--json"}) == 0);
    CHECK_THAT(said, Contains("password authentication failed") && Contains("0 events and 0 pictures wait"));
    CHECK_THAT(said, !Contains(password));
    CHECK(one.scratch.run({"grep", "-r", password, ".", server.scratch / "log"}).exit_code == 1);
}
