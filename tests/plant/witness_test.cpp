#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "db/backup.hpp"
#include "db/lot_log.hpp"
#include "db/sql.hpp"
#include "tests/plant/works.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;
using Catch::Contains;
using db::plant::Address;

namespace {

/// Runs the program on another store in the station's folder.
Outcome with(const Station& station, const std::string& store, std::vector<std::string> words) {
    words.insert(words.begin(), {"LCDQC_PLANT=" + station.url, std::string("LCDQC_PIN=") + Floor::pin, program_path(),
                                 "--db", store, "--inspector", "Mei"});
    return station.scratch.run(words);
}

const std::vector<std::string> ship_one{"ship", "L-1", "--customer", "Meters", "--quantity", "1"};
const std::vector<std::string> rebuild{"plant", "rebuild", "--reason", "the disk died"};

/// Makes the store's own chain agree with itself again.
void rehash(db::Store& store) {
    std::vector<db::Event> events;
    db::for_each_row(
        store.connection(), db::select_events + "WHERE station = ? ORDER BY sequence",
        [&](const auto& row) { events.push_back(db::event_at(row)); }, store.station());
    std::string hash;
    for (const auto& event : events) {
        hash = hash_of(event, hash);
        store.connection().run("UPDATE events SET hash = ? WHERE position = ?", hash, event.position);
    }
    store.connection().run("UPDATE chains SET hash = ?, sequence = ? WHERE own", hash, events.back().sequence);
}

}  // namespace

TEST_CASE_METHOD(Works, "a station whose past was rewritten is refused and named") {
    for (auto* station : {&one, &two, &three}) {
        station->decide("L-1");
        station->sync();
    }
    const std::string edit =
        "UPDATE events SET actor = 'Wen' WHERE sequence = 5 AND station IN (SELECT station FROM chains WHERE own)";
    one.store.connection().exec(edit);
    rehash(one.store);
    REQUIRE(db::audit(one.store).intact());
    two.store.connection().exec(edit);
    three.store.connection().run("DELETE FROM events WHERE hash = ?", three.store.head().hash);
    rehash(three.store);

    CHECK(with(one, "qc.db", {"sync"}).refused_for("is not the one that the server has"));
    CHECK(with(two, "qc.db", {"sync"}).refused_for("-5 was edited"));
    CHECK(with(three, "qc.db", {"sync"}).refused_for("it ends with event"));
    CHECK(server.value(
              "SELECT string_agg(station, ' ' ORDER BY station) FROM lcdqc.refusals WHERE cause = 'rewritten'") ==
          "bench1 bench2 bench3");
    CHECK(server.value("SELECT count(*) FROM lcdqc_log.events WHERE actor = 'Wen'") == "0");
    CHECK(with(one, "qc.db", {"plant", "status"}).exit_code == 1);
    CHECK(with(one, "qc.db", ship_one).refused_for("rewritten"));
    CHECK(with(one, "qc.db", rebuild).refused_for("new --db"));
    CHECK(with(two, "qc.db", rebuild).refused_for("new --db"));
    CHECK(one.decide("L-2").state() == lots::State::accepted);
}

TEST_CASE_METHOD(Works, "a clone is refused and named even before it differs") {
    one.decide("L-1");
    db::back_up(one.store, one.scratch / "before-joining.db");
    sync();
    for (const auto* copy : {"clone.db", "other-role.db"}) {
        db::back_up(one.store, one.scratch / copy);
    }
    CHECK(with(one, "clone.db", ship_one).refused_for("copy of bench1's"));
    CHECK(with(one, "clone.db", {"sync"}).refused_for("clone.db is a clone of bench1's"));
    CHECK(with(one, "other-role.db", {"sync", "--plant", two.url}).refused_for("clone of bench1's"));
    CHECK(with(one, "before-joining.db", {"sync"}).refused_for("clone of bench1's"));
    CHECK(with(one, "before-joining.db", ship_one).refused_for("clone of bench1's"));
    CHECK(with(one, "unrelated.db", {"sync"}).refused_for("is not bench1's"));
    CHECK(with(one, "qc.db", {"sync", "--plant", two.url}).refused_for("the connection is bench2's"));
    one.ship("L-1", 1);
    sync();
    check_agreement();

    // An image of the whole disk has the same machine id and the same path.
    db::back_up(two.store, two.scratch / "image.db");
    two.sync();
    two.store = db::Store::open_or_blank("");
    std::filesystem::rename(two.scratch / "image.db", two.scratch / "qc.db");
    for (int tries = 0; tries < 3; ++tries) {
        CHECK(with(two, "qc.db", {"sync"}).refused_for("clone or an old copy of bench2's"));
    }
    CHECK(server.value("SELECT count(*) FROM lcdqc.refusals WHERE cause = 'cloned'") == "4");
}

TEST_CASE_METHOD(Works, "a dead station is rebuilt from the server and its old store is refused") {
    one.promote();
    one.decide("L-1");
    one.ship("L-1", 470);
    one.open("L-2");
    const auto test = one.photograph("L-2", "S1", Verdict::pass);
    two.decide("B-1");
    sync();

    REQUIRE(with(one, "new.db", rebuild).exit_code == 0);
    CHECK(with(one, "qc.db", {"sync"}).refused_for("no longer bench1"));
    CHECK(with(one, "qc.db", ship_one).refused_for("no longer bench1"));
    const auto printed = one.store.head().hash;
    one.store = db::Store::open(one.scratch / "new.db");
    CHECK(db::audit(one.store, printed).intact());
    CHECK(db::read_accounts(one.store).at(0).name == "Mei");
    CHECK(one.store.evidence().get(test.view));
    CHECK_THROWS_WITH(one.ship("L-1", 11), Contains("only 10 left"));
    CHECK_THROWS_WITH(one.ship("B-1", 1), Contains("held by bench2"));
    one.ship("L-1", 10);
    one.record("L-2", 2, 80);
    sync();
    check_agreement();
}

TEST_CASE_METHOD(Works, "an old backup ships nothing until it has caught up with the server") {
    one.decide("L-1");
    one.decide("L-2");
    db::back_up(one.store, one.scratch / "before-joining.db");
    sync();
    db::back_up(one.store, one.scratch / "monday.db");
    one.ship("L-1", 480);
    CHECK(one.lcdqc({"restore", "monday.db", "--reason", "drill"}).refused_for("sync first"));
    hand_over(one.session, one.url, "L-2", "bench2", "");

    REQUIRE(with(one, "elsewhere.db", {"restore", "before-joining.db"}).exit_code == 0);
    REQUIRE(with(one, "elsewhere.db", ship_one).exit_code == 0);
    CHECK(with(one, "elsewhere.db", rebuild).refused_for("has since changed lots"));

    for (const std::string backup : {"monday.db", "before-joining.db"}) {
        CAPTURE(backup);
        REQUIRE(one.lcdqc({"restore", backup, "--reason", "drill"}).exit_code == 0);
        CHECK(db::audit(one.store).intact());
        CHECK_THROWS_WITH(one.ship("L-1", 1), Contains("plant rebuild"));
        one.decide("After " + backup);
        CHECK_THROWS_WITH(one.sync(), Contains("restored from a backup"));
        rebuild_station(one.session, one.url, "restored");
        CHECK_THROWS_WITH(one.ship("L-1", 1), Contains("only 0 left"));
        CHECK_THROWS_WITH(one.ship("L-2", 1), Contains("held by bench2"));
        one.ship("After " + backup, 1);
        sync();
        check_agreement();
    }
}

TEST_CASE_METHOD(Works, "a station's role can add its own events and do nothing else") {
    const auto lot = one.decide("L-1").id();
    sync();
    db::plant::Postgres role{Address(two.url)};
    for (const auto* sql :
         {"UPDATE lcdqc_log.events SET actor = 'Wen'", "DELETE FROM lcdqc_log.events", "TRUNCATE lcdqc_log.events",
          "UPDATE lcdqc_log.chains SET name = 'bench2'", "DELETE FROM lcdqc_log.pictures",
          "DELETE FROM lcdqc_log.refusals", "INSERT INTO lcdqc_log.holders VALUES ('x', 'bench2')",
          "SELECT lcdqc_log.add_station('x', '')", "SELECT lcdqc_log.begin_chain('x', '{}', '{}')",
          "SET session_replication_role = replica"}) {
        CAPTURE(sql);
        CHECK_THROWS_WITH(role.query(sql), Contains("permission denied"));
    }
    CHECK_THROWS_WITH(role.query("INSERT INTO lcdqc_log.pictures VALUES (repeat('0', 64) || '.jpg', 'x')"),
                      Contains("named_by_its_hash"));

    db::plant::Server direct(Address(two.url), "");
    const auto send_next = [&](db::Store& store, const std::string& lot_id, const std::string& edit = "") {
        const db::Transaction undone(store);
        const auto head = store.head();
        db::record(store, "Mei", lot_id, lots::Room{23});
        store.connection().exec(edit);
        direct.send(db::plant::batch_of(store, store.station(), head.sequence));
    };
    CHECK_THROWS_WITH(send_next(one.store, lot), Contains("only its own events"));
    CHECK_THROWS_WITH(send_next(two.store, lot), Contains("bench2 does not hold"));
    const auto own = two.open("L-2").id();
    CHECK_THROWS_WITH(send_next(two.store, own), Contains("does not continue"));
    two.sync();
    CHECK_THROWS_WITH(send_next(two.store, own, "UPDATE events SET actor = 'Wen' WHERE type = 'record.room'"),
                      Contains("does not continue"));
    sync();
    check_agreement();
}

TEST_CASE("a plant is set up from the command line and takes only stores of its own kind") {
    const PlantServer server;
    const Floor floor;
    const auto init = [&](const std::string& station, const std::string& more = "--json") {
        return floor.lcdqc({"plant", "init", station, "--out", "roles", "--plant", server.admin(), more});
    };
    CHECK(floor.lcdqc({"sync"}).refused_for("LCDQC_PLANT"));
    CHECK(floor.lcdqc({"sync", "--plant", server.admin()}).refused_for("plant init"));
    CHECK(init("x'; DROP").refused_for("such as bench1"));
    REQUIRE(init("Bench-1").json()["stations"][0]["service_file"] == "roles/bench-1.conf");
    CHECK(init("bench-1").json()["stations"][0]["service_file"].is_null());
    CHECK(init("bench2", "--simulated").refused_for("a real one"));
    CHECK(floor.lcdqc({"sync", "--plant", server.admin()}).refused_for("no station's"));

    using std::filesystem::perms;
    CHECK(status(floor.scratch / "roles/bench-1.conf").permissions() == (perms::owner_read | perms::owner_write));
    rename(floor.scratch / "roles/bench-1.conf", floor.scratch / ".pg_service.conf");
    REQUIRE(floor.scratch.lcdqc({"init", "--simulated", "--db", "play.db"}).exit_code == 0);
    CHECK(floor.scratch.lcdqc({"sync", "--plant", "bench-1", "--db", "play.db"}).refused_for("simulated"));
    CHECK_FALSE(floor.lcdqc({"lot", "open", "L", "--module", character_model, "--size", "9", "--json"})
                    .json()
                    .contains("station"));
    CHECK(floor.lcdqc({"sync", "--plant", "bench-1", "--json"}).json()["events_sent"] == 4);
    CHECK(floor.lcdqc({"lot", "show", "L", "--json"}).json()["station"] == "bench-1");
}
