#include <SQLiteCpp/SQLiteCpp.h>
#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <fstream>
#include <nlohmann/json.hpp>

#include "db/backup.hpp"
#include "db/lot_log.hpp"
#include "db/sql.hpp"
#include "db/trouble.hpp"
#include "inspection/lots/stock.hpp"
#include "station/files/text_file.hpp"
#include "tests/faults/jobs.hpp"
#include "tests/support/floor.hpp"
#include "tests/support/soak.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;
using Catch::Contains;

namespace {

constexpr std::size_t page_bytes = 4096;

/// The last entry of each lot is the one that keeps bad glass from shipping.
std::string sound_store() {
    Floor floor;
    for (const auto* name : {"SHIPPED", "REJECTED", "FAILING"}) {
        floor.open(name, 8, name);
    }
    floor.record("SHIPPED", 1, 8);
    close_lot(floor.session, "SHIPPED");
    floor.ship("SHIPPED", 8);
    floor.record("REJECTED", 1, 8, {{8, a_major}});
    close_lot(floor.session, "REJECTED");
    floor.record("FAILING", 1, 8);
    record_checklist(floor.session, "FAILING", {"U3"}, {{"frame"}});
    db::back_up(floor.store, floor.scratch / "copy.db");
    return read_file(floor.scratch / "copy.db", megabyte);
}

/// What disks and copies do to a file. A flipped bit is aimed at bytes that are in use, and half the time at the
/// pages of the indexes, which no hash covers.
std::string damaged(std::string file, Chance& chance) {
    constexpr char index_leaf = 10;
    const std::size_t length = chance.below(2) == 0 ? 512 : page_bytes;
    auto at = chance.below(file.size());
    const auto kind = chance.below(10);
    switch (kind) {
        case 0: return file.substr(0, std::max<std::size_t>(at, 2));
        case 1: return file.replace(at / length * length, length, length, '\0');
        case 2:
            return file.replace(at / length * length, length, file, chance.below(file.size() / length) * length,
                                length);
        case 3: std::generate_n(&file[at / length * length], length, [&] { return chance.below(256); }); return file;
        default:
            while (file[at] == 0 || (kind % 2 == 0 && file[at / page_bytes * page_bytes] != index_leaf)) {
                at = chance.below(file.size());
            }
            file[at] = static_cast<char>(file[at] ^ 1 << chance.below(8));
            return file;
    }
}

struct Question {
    std::string (*ask)(Session&);
    std::string answer;
};

std::string state_of(const lots::Lot& lot) {
    return fmt::format("{} with {} left", name_of(lot.state()), lots::Stock(lot, lots::Units(lot)).left());
}

std::string ship_one(Session& session, const char* lot) {
    try {
        return state_of(ship(session, {.lot = lot, .customer = "Meters", .date = "2026-03-04", .quantity = 1}));
    } catch (const std::invalid_argument&) {
        return "refused";
    }
}

const std::vector<Question> questions{
    {[](Session& session) { return state_of(find_lot(session.store, "SHIPPED")); }, "accepted with 0 left"},
    {[](Session& session) { return state_of(find_lot(session.store, "REJECTED")); }, "rejected with 7 left"},
    {[](Session& session) { return ship_one(session, "SHIPPED"); }, "refused"},
    {[](Session& session) { return ship_one(session, "REJECTED"); }, "refused"},
    {[](Session& session) { return state_of(close_lot(session, "FAILING")); }, "rejected with 7 left"},
};

/// Returns what it said instead of answering, if anything.
std::string ask_all(const std::filesystem::path& file) {
    std::string complaint;
    for (const auto& question : questions) {
        try {
            auto store = db::Store::open(file);
            Session session{store, Person::sign_in(store, "Operator", {})};
            const auto answer = question.ask(session);
            CHECK(answer == question.answer);
        } catch (const std::exception& error) {
            complaint = db::explain(error);
            CHECK_THAT(complaint, Contains("damaged") || Contains("audit verify") || Contains("not an lcdqc store") ||
                                      Contains("newer release") || Contains("there is no") ||
                                      Contains("sample is short") || Contains("read-only"));
        }
    }
    return complaint;
}

bool passes_audit(const std::filesystem::path& file) {
    try {
        return db::audit(file, "", {}).intact();
    } catch (const std::invalid_argument&) {
        return false;
    }
}

}  // namespace

TEST_CASE("a damaged store gives the right answer or none and then fails its audit") {
    const auto sound = sound_store();
    Chance chance;
    int noticed = 0;
    const int count = rounds(300, 10'000);
    for (int round = 0; round <= count; ++round) {
        CAPTURE(round);
        const Scratch scratch;
        std::ofstream(scratch / "qc.db", std::ios::binary) << (round == 0 ? sound : damaged(sound, chance));
        std::filesystem::copy(scratch / "qc.db", scratch / "untouched.db");
        const auto complaint = ask_all(scratch / "qc.db");
        CAPTURE(complaint);
        if (!complaint.empty()) {
            REQUIRE(round > 0);
            CHECK(!passes_audit(scratch / "untouched.db"));
            ++noticed;
        }
    }
    CHECK(noticed > count / 10);
    fmt::print("{} of {} damaged stores withheld an answer\n", noticed, count);
}

TEST_CASE("a damaged look-up never passes one lot off as another") {
    Floor floor;
    const auto good = floor.open("GOOD", 8, "Acme");
    floor.open("BAD", 8, "Other");
    floor.store.connection().run("UPDATE lots SET lot = ? WHERE name = 'bad'", good.id());
    CHECK(find_lot(floor.store, "GOOD").id() == good.id());
    CHECK_THROWS_AS(find_lot(floor.store, "BAD"), db::Damaged);
    CHECK_THROWS_AS(db::find_lots(floor.store, {.supplier = "Other"}), db::Damaged);
}

TEST_CASE("the program names a damaged store in one line") {
    auto file = sound_store();
    SECTION("one digit of a shipment") {
        file.replace(file.find("\"quantity\":8"), 12, "\"quantity\":1");
    }
    SECTION("the second half lost") {
        file.resize(file.size() / 2);
    }
    SECTION("all but the first page zeroed") {
        std::fill(file.begin() + page_bytes, file.end(), '\0');
    }
    const Scratch scratch;
    write_file(scratch / "qc.db", file);
    const auto outcome = scratch.run(station({"ship", "SHIPPED", "--customer", "Meters", "--quantity", "1"}));
    CHECK(outcome.exit_code == 3);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, Catch::Matches("lcdqc: .*damaged.*restore a backup\n"));
    CHECK(scratch.run(station({"audit", "verify"})).exit_code == 1);
}

TEST_CASE("a damaged store does not replace its own good backup") {
    auto file = sound_store();
    const Scratch scratch;
    write_file(scratch / "copy.db", file);
    write_file(scratch / "qc.db", file.replace(file.find("\"quantity\":8"), 12, "\"quantity\":1"));
    CHECK_THAT(scratch.run(station({"backup", "copy.db"})).err, Contains("is left as it is"));
    CHECK(db::audit(scratch / "copy.db", "", {}).intact());
    CHECK(scratch.run(station({"backup", "other.db"})).exit_code == 1);

    CHECK(scratch.run(station({"restore", "copy.db"})).exit_code == 0);
    CHECK(scratch.run(station({"lot", "show", "SHIPPED", "--json"})).json()["shipped"] == 8);
}

TEST_CASE("a restore does not claim to mend a store whose tables are damaged") {
    auto file = sound_store();
    const Scratch scratch;
    write_file(scratch / "copy.db", file);
    write_file(scratch / "qc.db", file.replace(file.find("pictures_sent"), 1, "q"));
    CHECK(scratch.run(station({"audit", "verify"})).exit_code == 1);
    CHECK(scratch.run(station({"restore", "copy.db"})).refused_for("plant_chains was redefined); move it aside"));

    std::filesystem::rename(scratch / "qc.db", scratch / "aside.db");
    CHECK(scratch.run(station({"restore", "copy.db"})).exit_code == 0);
    CHECK(scratch.run(station({"audit", "verify"})).exit_code == 0);
}

TEST_CASE("a store from a newer release is refused by every kind of command and left as it is") {
    const Scratch scratch;
    write_file(scratch / "qc.db", sound_store());
    write_file(scratch / "older.db", read_file(scratch / "qc.db", megabyte));
    SQLite::Database((scratch / "qc.db").string(), SQLite::OPEN_READWRITE).exec("PRAGMA user_version = 99");
    const auto before = read_file(scratch / "qc.db", megabyte);
    for (const auto& arguments : std::vector<CommandLine>{{"init"},
                                                          {"lot", "show", "SHIPPED"},
                                                          {"lot", "close", "FAILING"},
                                                          {"lot", "open", "NEW", "--module", "TINY", "--size", "8"},
                                                          {"audit", "verify"},
                                                          {"backup", "copy.db"},
                                                          {"restore", "older.db", "--reason", "going back"}}) {
        CAPTURE(arguments);
        CHECK(scratch.run(station(arguments)).refused_for("newer release"));
    }
    CHECK(scratch.lcdqc({"--db", "older.db", "restore", "qc.db"}).refused_for("newer release"));
    CHECK(scratch.lcdqc({"--db", "older.db", "backup", "qc.db"}).refused_for("newer release"));
    CHECK((read_file(scratch / "qc.db", megabyte) == before));
}
