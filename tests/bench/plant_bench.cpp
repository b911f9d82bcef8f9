#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <future>

#include "station/workflows/plant.hpp"
#include "tests/bench/benchmark.hpp"
#include "tests/bench/many_units.hpp"
#include "tests/support/plant_server.hpp"

using namespace lcdqc;
using namespace lcdqc::bench;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;
using db::plant::Address;

namespace {

constexpr int runs = 20;

/// A server with PostgreSQL's own settings, and its stations.
struct Works {
    explicit Works(int count) : floors(count) {
        for (int number = 0; number < count; ++number) {
            const auto name = fmt::format("bench{}", number);
            server.add({name});
            urls.push_back(server.url(name));
        }
    }

    /// Each opens the store afresh, as a command does.
    db::plant::Moved sync(std::size_t at) const {
        auto store = db::Store::open(floors.at(at).store.path());
        return sync_with_plant(store, urls.at(at));
    }

    PlantServer server{std::vector<std::string>{}};
    std::deque<Floor> floors;
    std::vector<std::string> urls;
};

/// The rows of a station's log, as it sends them, in one piece.
std::string copy_data(const db::Store& store) {
    constexpr std::size_t header_bytes = 19;
    constexpr std::size_t trailer_bytes = 2;
    std::string data;
    for (std::int64_t after = 0; after < store.head().sequence;) {
        const auto batch = db::plant::batch_of(store, store.station(), after);
        data.resize(data.empty() ? 0 : data.size() - trailer_bytes);
        data.append(batch.rows, after == 0 ? 0 : header_bytes);
        after = batch.last;
    }
    return data;
}

/// The two take turns station by station, so that other work on the machine falls on both alike.
/// Each connects afresh for each station, since a new server process pays for every page of shared memory it touches.
void compare_with_copy(Works& works) {
    works.server.query("CREATE TABLE plain (LIKE lcdqc_log.events INCLUDING ALL)");
    double syncing = 0;
    double copying = 0;
    std::int64_t events = 0;
    for (std::size_t at = 0; at < works.floors.size(); ++at) {
        syncing += seconds_of([&] {
            auto store = db::Store::open(works.floors[at].store.path());
            db::plant::Meeting meeting(store, Address(works.urls[at]));
            meeting.introduce();
            events += meeting.push();
        });
        const auto data = copy_data(works.floors[at].store);
        copying += seconds_of([&] {
            db::plant::Postgres(Address(works.server.admin())).copy("COPY plain FROM STDIN (FORMAT binary)", data);
        });
    }
    if (works.server.value("SELECT count(*) FROM plain") != std::to_string(events)) {
        throw std::runtime_error("the two did not take the same rows");
    }
    works.server.query("DROP TABLE plain");
    hold_to(fmt::format("{} stations send {} events in {:.1f} s, over {:.1f} s for a plain COPY", works.floors.size(),
                        events, syncing, copying),
            syncing / copying, 2);
    fmt::print("  they take {} on the server\n",
               works.server.value("SELECT pg_size_pretty(pg_total_relation_size('lcdqc_log.events'))"));
}

void catch_up(const Works& works, std::size_t at) {
    std::int64_t events = 0;
    const double seconds = seconds_of([&] { events = works.sync(at).events_received; });
    fmt::print("  a station takes the others' {} events in {:.1f} s, and its store is then {} MB\n", events, seconds,
               std::filesystem::file_size(works.floors.at(at).store.path()) / 1'000'000);
}

/// A unit is recorded five times a second while a station catches up.
void inspect_meanwhile(Works& works, std::size_t at) {
    auto& floor = works.floors.at(at);
    floor.open("Meanwhile", 500'000);
    auto catching_up = std::async(std::launch::async, [&] { works.sync(at); });
    std::vector<double> waits;
    do {
        waits.push_back(seconds_of(
            [&] { record_unit(floor.session, "Meanwhile", serial_of(-static_cast<int>(waits.size())), {}); }));
    } while (catching_up.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready);
    catching_up.get();
    std::ranges::sort(waits);
    fmt::print("  while another does, storing a unit takes {:.0f} ms in the median and {:.0f} ms at most\n",
               1e3 * waits[waits.size() / 2], 1e3 * waits.back());
}

void time_views(const PlantServer& server) {
    server.query("ANALYZE");
    const auto of_one_lot = std::string(" WHERE lot = 'L-0'");
    for (const auto& source : {std::string("lots"), "units" + of_one_lot, "findings" + of_one_lot}) {
        fmt::print("  SELECT * FROM {}: {:.0f} ms\n", source,
                   1e3 * seconds_of([&] { server.query("SELECT * FROM lcdqc." + source); }, 3));
    }
}

/// One station sends a new lot, and another takes it.
void compare_new_lot(const std::array<Works*, 2>& plants) {
    std::array least{1e9, 1e9};
    for (int run = 0; run < runs; ++run) {
        for (std::size_t at = 0; at < plants.size(); ++at) {
            auto& works = *plants.at(at);
            works.floors[0].decide(fmt::format("New-{}", run));
            least.at(at) = std::min(least.at(at), seconds_of([&] {
                                        if (works.sync(0).events_sent != works.sync(1).events_received && run > 0) {
                                            throw std::runtime_error("the lot did not arrive");
                                        }
                                    }));
        }
    }
    hold_to(fmt::format("one new lot from station to station: {:.0f} ms after that history, over {:.0f} ms after none",
                        1e3 * least[1], 1e3 * least[0]),
            least[1] / least[0], 1.5);
}

const Benchmark plant_scale("plant", [] {
    // Fewer than 50 lots at each station make a quick trial, in which a sync's fixed costs weigh more.
    const char* lots_given = std::getenv("LCDQC_BENCH_LOTS");
    const int lots_each = lots_given != nullptr ? std::stoi(lots_given) : 50;
    Works old(20);
    for (int first = 0; auto& floor : old.floors) {
        fill(floor, lots_each * lot_size, first);
        first += lots_each * lot_size;
    }
    compare_with_copy(old);
    catch_up(old, 0);
    inspect_meanwhile(old, 1);
    time_views(old.server);
    Works young(2);
    compare_new_lot({&young, &old});
});

}  // namespace
