#include "tests/bench/many_units.hpp"

#include <fmt/format.h>

#include "db/lot_log.hpp"
#include "db/sql.hpp"

namespace lcdqc::bench {

using namespace testing;
using namespace workflows;

std::string serial_of(int unit) {
    return fmt::format("{:08X}", static_cast<std::uint32_t>(unit) * 2'654'435'761U);
}

void fill(Floor& floor, int units, int first_unit) {
    // Only for the set-up: what is timed runs on connections of its own.
    floor.store.connection().exec(
        "PRAGMA synchronous = OFF; PRAGMA cache_size = -400000; PRAGMA wal_autocheckpoint = 100000");
    for (int first = first_unit; first < first_unit + units; first += lot_size) {
        const auto name = fmt::format("L-{}", first / lot_size);
        const auto lot = open_lot(floor.session, floor.catalog,
                                  {.lot = name, .module = character_model, .size = lot_size, .production = true});
        db::Transaction transaction(floor.store);
        for (int unit = first; unit < first + lot_size; ++unit) {
            lots::UnitTest test{.serial = serial_of(unit), .judge = lots::Judge::person, .judgement = {Verdict::pass}};
            if (unit % 100 == 0) {
                test.judgement.verdict = Verdict::minor;
                test.seen = {{a_minor, Level::minor}};
            }
            db::record(floor.store, "Mei", lot.id(), test);
        }
        transaction.commit();
        close_lot(floor.session, name);
    }
    floor.store.connection().exec("PRAGMA synchronous = FULL; PRAGMA wal_checkpoint(TRUNCATE); PRAGMA shrink_memory");
}

}  // namespace lcdqc::bench
