#include <unistd.h>

#include <catch2/catch.hpp>
#include <thread>

#include "db/audit.hpp"
#include "db/schema.hpp"
#include "db/sql.hpp"
#include "tests/support/floor.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
namespace fs = std::filesystem;

namespace {

int format_of(const fs::path& file) {
    return SQLite::Database(file).execAndGet("PRAGMA user_version").getInt();
}

/// Closes the floor's store and takes it back to format 1. Returns the name that its copy is to have.
fs::path make_old(Floor& floor) {
    floor.decide("L-1");
    auto copy = floor.scratch / ("qc.db.format-1-" + floor.store.head().hash.substr(0, 8));
    floor.store.connection().exec(
        "DROP TABLE plant; DROP TABLE plant_chains; DROP TABLE plant_receipts; DROP TABLE plant_wanted; "
        "PRAGMA user_version = 1");
    floor.store = db::Store::open_or_blank("");
    return copy;
}

}  // namespace

TEST_CASE("an old store is copied and upgraded once however many open it together") {
    Floor floor;
    const auto copy = make_old(floor);
    std::atomic<int> intact = 0;
    const auto audit = [&] { intact += floor.lcdqc({"audit", "verify"}).exit_code == 0 ? 1 : 0; };
    { const std::array programs{std::jthread(audit), std::jthread(audit), std::jthread(audit)}; }
    CHECK(intact == 3);
    CHECK(format_of(floor.scratch / "qc.db") == db::format_version);
    CHECK(format_of(copy) == 1);
    CHECK(db::audit(db::Store::open(copy)).events == db::Store::open(floor.scratch / "qc.db").event_count());
}

TEST_CASE("an old store that cannot be copied is not upgraded") {
    Floor floor;
    fs::create_directories(make_old(floor) / "in the way");
    CHECK_THAT(floor.lcdqc({"lot", "list"}).err, Catch::Contains("left as it was"));
    CHECK(format_of(floor.scratch / "qc.db") == 1);
}

TEST_CASE("an old store that is read-only is refused with the way out") {
    Floor floor;
    make_old(floor);
    fs::permissions(floor.scratch / "qc.db", fs::perms::owner_read);
    std::vector<std::string> words{program_path(), "--db", "qc.db", "lot", "list"};
    if (geteuid() == 0) {
        words.insert(words.begin(), {"setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"});
    }
    CHECK(floor.scratch.run(words).refused_for("format 1 and is read-only"));
    fs::permissions(floor.scratch / "", fs::perms::owner_write, fs::perm_options::remove);
    CHECK(floor.scratch.run(words).refused_for("read-only"));
    fs::permissions(floor.scratch / "", fs::perms::owner_write, fs::perm_options::add);
}
