#pragma once

#include "station/workflows/plant.hpp"
#include "tests/support/floor.hpp"
#include "tests/support/plant_server.hpp"
#include "tests/support/process.hpp"

namespace lcdqc::testing {

/// A floor with a role on a plant's server.
class Station : public Floor {
public:
    Station(const PlantServer& server, const std::string& name) : url(server.url(name)) {}

    db::plant::Moved sync() { return workflows::sync_with_plant(store, url); }
    [[nodiscard]] workflows::PlantStatus status() const { return workflows::plant_status(store); }

    /// Records a camera's test with a picture, a frame and, if it failed, a finding with its crop.
    lots::UnitTest photograph(const std::string& lot_name, const std::string& serial, Verdict verdict);
    /// Opens a production lot, and records this many passed units.
    void produce(const std::string& lot_name, int units);

    std::string url;
};

/// A server and three stations that have yet to join it.
struct Works {
    struct Ready : PlantServer {
        Ready() { add({"bench1", "bench2", "bench3"}); }
    };

    /// Until each has all that the others have.
    void sync();
    /// Each store passes its audit and holds the very events that the server has, once each, and all tell one history.
    void check_agreement();

    Ready server;
    Station one{server, "bench1"};
    Station two{server, "bench2"};
    Station three{server, "bench3"};
};

/// Holds up every batch after its rows are in and checked, just short of its receipt.
class Turnstile {
public:
    explicit Turnstile(const PlantServer& server);

    void await(int batches) const;

private:
    const PlantServer& server_;
    db::plant::Postgres holder_;
};

/// `lcdqc sync` in the background.
struct RunningSync : Process {
    explicit RunningSync(const Station& station)
        : Process(station.scratch,
                  {"LCDQC_PLANT=" + station.url, program_path(), "sync", "--db", station.store.path()}) {}
};

}  // namespace lcdqc::testing
