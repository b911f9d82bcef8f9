#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <thread>

#include "db/backup.hpp"
#include "db/digest.hpp"
#include "db/lot_log.hpp"
#include "db/schema.hpp"
#include "db/sql.hpp"
#include "inspection/lots/fact_json.hpp"
#include "station/files/text_file.hpp"
#include "station/workflows/upkeep.hpp"
#include "tests/db/facts_format_1.hpp"
#include "tests/support/floor.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using Catch::Contains;
namespace fs = std::filesystem;

namespace {

/// With a row in every table. Returns the name of a picture.
std::string fill(Floor& floor) {
    const auto lot = floor.open("L-1", 2);
    db::Transaction transaction(floor.store);
    const auto picture = floor.store.evidence().put("a picture", ".jpg");
    const auto frame = floor.store.evidence().put("a frame", ".jpg");
    db::record(
        floor.store, "Mei", lot.id(),
        lots::UnitTest{
            .serial = "U1", .judgement = {.verdict = Verdict::pass}, .view = picture, .frames = {{"bare", frame}}});
    db::record(floor.store, "Mei", lot.id(), lots::FramesDropped{});
    transaction.commit();
    floor.record("L-1", 2, 2);
    close_lot(floor.session, "L-1");
    floor.ship("L-1", 1);
    return picture;
}

bool passes_audit_after(Floor& floor, const std::string& sql) {
    auto& connection = floor.store.connection();
    connection.exec("PRAGMA foreign_keys = OFF; BEGIN; " + sql);
    const bool intact = db::audit(floor.store).intact();
    connection.exec("ROLLBACK");
    return intact;
}

}  // namespace

TEST_CASE("the audit finds an edit to any cell and the removal of any row") {
    Floor floor;
    fill(floor);
    REQUIRE(passes_audit_after(floor, ""));
    const auto& connection = floor.store.connection();
    for (const auto& table :
         db::texts(connection, "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'plant*'")) {
        const std::string key = table == "events"   ? "position"
                                : table == "chains" ? "station"
                                                    : "event || '.' || ordinal";
        const auto rows = db::texts(connection, "SELECT quote(" + key + ") FROM " + table);
        REQUIRE_FALSE(rows.empty());
        for (const auto& row : rows) {
            const auto where = " WHERE " + key + " = " + row;
            CAPTURE(table, row);
            CHECK_FALSE(passes_audit_after(floor, "DELETE FROM " + table + where));
            for (const auto& edit :
                 db::texts(connection,
                           "SELECT name || ' = ' || name || iif(type = 'TEXT', ' || '' ''', ' + 100') "
                           "FROM pragma_table_info(?)",
                           table)) {
                CAPTURE(edit);
                CHECK_FALSE(passes_audit_after(floor, "UPDATE " + table + " SET " + edit + where));
            }
        }
    }
}

TEST_CASE("the audit finds reordered events and added rows and a dropped table") {
    Floor floor;
    fill(floor);
    CHECK_FALSE(passes_audit_after(floor,
                                   "UPDATE events SET position = 99 WHERE position = 3; UPDATE events SET position = 3 "
                                   "WHERE position = 5; UPDATE events SET position = 5 WHERE position = 99"));
    CHECK_FALSE(passes_audit_after(floor, "INSERT INTO serials VALUES (3, 7, 'u9', 'x')"));
    CHECK_FALSE(passes_audit_after(floor, "DROP TABLE shipments"));
}

TEST_CASE("the audit finds a changed definition and lets users add their own") {
    Floor floor;
    fill(floor);
    CHECK_FALSE(passes_audit_after(floor, "ALTER TABLE plant RENAME synced_at TO synced_it"));
    CHECK_FALSE(passes_audit_after(floor, "DROP TABLE plant_wanted"));
    CHECK_FALSE(passes_audit_after(floor, "DROP INDEX lot_outlines"));
    CHECK(passes_audit_after(floor, "CREATE INDEX mine ON events (at); CREATE VIEW ours AS SELECT 1; ANALYZE"));
}

TEST_CASE("the audit finds a changed or missing picture") {
    Floor floor;
    const auto path = floor.store.evidence().path_of(fill(floor));
    write_file(path, "A picture");
    CHECK_THAT(db::audit(floor.store).problems.at(0), Contains("was changed"));
    fs::remove(path);
    CHECK_THAT(db::audit(floor.store).problems.at(0), Contains("is missing"));
    CHECK(floor.lcdqc({"audit", "verify"}).exit_code == 1);
    CHECK_THROWS_AS(floor.store.evidence().path_of("../qc.db"), std::invalid_argument);
}

TEST_CASE("a printed hash shows up a log that was cut short and made whole again") {
    Floor floor;
    fill(floor);
    const auto printed = floor.store.head().hash;
    floor.open("L-2");
    CHECK(floor.lcdqc({"audit", "verify", "--head", printed}).exit_code == 0);
    floor.store.connection().exec(
        "DELETE FROM shipments; DELETE FROM lots WHERE name = 'l-2'; DELETE FROM events WHERE position > 7; "
        "UPDATE chains SET (sequence, hash) = (SELECT sequence, hash FROM events WHERE position = 7)");
    CHECK(floor.lcdqc({"audit", "verify"}).exit_code == 0);
    CHECK(floor.lcdqc({"audit", "verify", "--head", printed}).exit_code == 1);
    CHECK(floor.lcdqc({"audit", "verify", "--head", "abc"}).refused_for("hexadecimal"));
}

TEST_CASE("a file that is not a store or is newer is refused and left alone") {
    const Scratch scratch;
    write_file(scratch / "notes.txt", "These are notes, and long enough to have a header.");
    write_file(scratch / "byte", "\n");
    SQLite::Database(scratch / "other.db", SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE).exec("CREATE TABLE mine (a)");
    db::Store::open_or_create(scratch / "newer.db", db::Reality::real, "Mei")
        .connection()
        .exec("PRAGMA user_version = 99");
    for (const std::string name : {"notes.txt", "byte", "other.db", "newer.db"}) {
        const auto before = read_file(scratch / name, megabyte);
        const auto* cause = name == "newer.db" ? "newer release" : "not an lcdqc store";
        CHECK(scratch.lcdqc({"--db", name, "lot", "open", "L", "--module", character_model, "--size", "9"})
                  .refused_for(cause));
        CHECK(scratch.lcdqc({"audit", "verify", "--db", name}).refused_for(cause));
        CHECK(read_file(scratch / name, megabyte) == before);
    }
    CHECK(scratch.lcdqc({"audit", "verify", "--db", "missing.db"}).refused_for("no store"));
}

TEST_CASE("a store whose making was broken off is made again") {
    const Scratch scratch;
    SQLite::Database making(scratch / "making.db", SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE);
    making.exec("PRAGMA cache_size = 1; BEGIN; CREATE TABLE half AS SELECT zeroblob(500000)");
    fs::copy(scratch / "making.db", scratch / "killed.db");
    fs::copy(scratch / "making.db-journal", scratch / "killed.db-journal");
    REQUIRE(fs::file_size(scratch / "killed.db") > 0);
    CHECK(scratch.lcdqc({"--db", "killed.db", "lot", "open", "L", "--module", character_model, "--size", "9"})
              .exit_code == 0);
}

TEST_CASE("a store that is cut short fails its audit") {
    Floor floor;
    fill(floor);
    db::back_up(floor.store, floor.scratch / "copy.db");
    fs::resize_file(floor.scratch / "copy.db", fs::file_size(floor.scratch / "copy.db") / 2);
    CHECK(floor.scratch.lcdqc({"audit", "verify", "--db", "copy.db"}).exit_code == 1);
}

TEST_CASE("the first format of the hash and of the facts still reads") {
    const db::Event event{
        .station = "ab", .sequence = 2, .at = "T", .actor = "Mei", .type = "t", .subject = "s", .body = "{}"};
    CHECK(hash_of(event, "00") == db::digest_of("2:00,2:ab,1:2,1:T,3:Mei,1:t,1:s,2:{},"));
    CHECK(db::digest_of("abc") == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");

    std::size_t count = 0;
    std::istringstream stream(facts_format_1);
    for (std::string type, body; stream >> type >> std::ws && std::getline(stream, body); ++count) {
        auto stored = nlohmann::json::parse(body);
        auto read = lots::fact_to_json(lots::fact_from_text(type, body).value());
        stored.erase("readings");  // a copy of the judgement's own
        read.erase("warrant");
        read.erase("photographs");
        CHECK(read == stored);
    }
    CHECK(count == lots::fact_types.size());
}

TEST_CASE("a transaction that is not committed leaves nothing even in a lot that was read inside it") {
    Floor floor;
    const auto lot = floor.open("L-1");
    {
        const db::Transaction transaction(floor.store);
        db::record(floor.store, "Mei", lot.id(), lots::Room{23});
        CHECK(floor.lot("L-1").last<lots::Room>());
    }
    floor.record("L-1", 1, 1);
    CHECK_FALSE(floor.lot("L-1").last<lots::Room>());
    CHECK(db::audit(floor.store).intact());
}

TEST_CASE("writers at once never ship more than the lot and a backup among them is whole") {
    Floor floor;
    floor.decide("L-1");
    std::atomic<int> shipped = 0;
    std::atomic<int> faults = 0;
    const auto ship_all = [&] {
        auto store = db::Store::open(floor.store.path());
        workflows::Session session{store, floor.session.person};
        try {
            for (;; shipped += 10) {
                ship(session, {.lot = "L-1", .customer = "Meters", .quantity = 10});
            }
        } catch (const std::exception& error) {
            faults += std::string_view(error.what()).find("only 0 left") == std::string_view::npos ? 1 : 0;
        }
    };
    {
        const std::array writers{std::jthread(ship_all), std::jthread(ship_all), std::jthread(ship_all)};
        CHECK(db::back_up(floor.store, floor.scratch / "copy.db").intact());
    }
    CHECK(shipped == 480);
    CHECK(faults == 0);
    CHECK(db::audit(floor.store).intact());
}

TEST_CASE("a backup restores to a new store with its pictures under a new station id") {
    Floor floor;
    const auto picture = fill(floor);
    REQUIRE(floor.lcdqc({"backup", "safe/monday.db"}).exit_code == 0);
    REQUIRE(floor.scratch.lcdqc({"--db", "new.db", "restore", "safe/monday.db"}).exit_code == 0);
    const auto restored = db::Store::open(floor.scratch / "new.db");
    CHECK(restored.evidence().get(picture) == "a picture");
    CHECK(restored.station() != floor.store.station());
    CHECK(db::audit(restored, floor.store.head().hash).intact());
    CHECK(workflows::find_lot(restored, "L-1").state() == lots::State::accepted);
}

TEST_CASE("restoring over a running store takes a reason and keeps what it sets aside") {
    Floor floor;
    fill(floor);
    REQUIRE(floor.lcdqc({"backup", "monday.db"}).exit_code == 0);
    floor.open("L-2");
    CHECK(floor.lcdqc({"restore", "monday.db"}).refused_for("2 records"));
    const auto outcome = floor.lcdqc({"restore", "monday.db", "--reason", "drill", "--json"});
    REQUIRE(outcome.exit_code == 0);
    CHECK_THROWS_AS(floor.lot("L-2"), workflows::NotFound);
    floor.ship("L-1", 1);
    CHECK(db::audit(floor.store).intact());
    const std::string aside = outcome.json()["kept_as"];
    CHECK(floor.scratch.lcdqc({"--db", aside, "lot", "show", "L-2"}).exit_code == 0);
    CHECK(floor.lcdqc({"backup", aside}).refused_for("holds records"));
    CHECK(floor.lcdqc({"backup", "qc.db"}).refused_for("store itself"));
}

TEST_CASE("a backup that was tampered with or is simulated is not restored") {
    Floor floor;
    fill(floor);
    db::back_up(floor.store, floor.scratch / "edited.db");
    db::Store::open(floor.scratch / "edited.db").connection().exec("UPDATE events SET actor = 'Wen'");
    CHECK(floor.lcdqc({"restore", "edited.db", "--reason", "drill"}).refused_for("fails its audit"));
    db::Store::open_or_create(floor.scratch / "play.db", db::Reality::simulated, "Mei");
    CHECK(floor.lcdqc({"restore", "play.db", "--reason", "drill"}).refused_for("simulated"));
}

TEST_CASE("another station's events are taken in order and give the same answers") {
    Floor here;
    Floor there;
    here.open("L-1");
    there.decide("L-2", {{3, a_major}});
    std::vector<db::Event> events;
    db::for_each_row(there.store.connection(), db::select_events,
                     [&](const auto& row) { events.push_back(db::event_at(row)); });
    db::Transaction transaction(here.store);
    CHECK_THROWS_WITH(here.store.adopt(events[1]), Contains("does not continue"));
    for (const auto& event : events) {
        here.store.adopt(event);
    }
    transaction.commit();
    CHECK(here.lot("L-2").state() == lots::State::rejected);
    CHECK(db::audit(here.store).intact());
}
