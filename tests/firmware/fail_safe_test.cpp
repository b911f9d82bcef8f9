#include <catch2/catch.hpp>

#include "fixtures/analogue.hpp"
#include "tests/firmware/firmware_bench.hpp"
#include "tests/support/modules.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using namespace std::chrono_literals;
using Catch::Contains;

namespace {

Batch everything_on(double volts = 4.8) {
    return Batch()
        .current_limit(100)
        .set_output(wire::Output::supply, volts)
        .power(true)
        .backlight(true)
        .lamp(true)
        .set_lines(1);
}

LinkOptions without_heartbeat() {
    auto options = patient_link();
    options.heartbeat = 1h;
    return options;
}

}  // namespace

TEST_CASE("the firmware wakes with everything off and greets with its version and its adapter") {
    FirmwareBench rig(module_named(grey_model));
    const auto identity = rig.link->connect();
    CHECK(rig.scratch.lcdqc({"--version"}).out == "lcdqc " + identity.firmware + "\n");
    CHECK(identity.adapter == 9);
    CHECK(rig.all_off());
    CHECK(rig.paused([&] { return rig.mega->trace.empty(); }));
}

TEST_CASE("the firmware cuts the power two seconds after the host goes quiet") {
    FirmwareBench rig(module_named(character_model), {}, without_heartbeat());
    rig.link->connect();
    rig.link->run(everything_on());
    rig.bench.clock->sleep_for(1950ms);
    CHECK(rig.nest->powered());
    rig.bench.clock->sleep_for(100ms);
    CHECK(rig.all_off());
    CHECK_THROWS_WITH(rig.link->run(Batch().lamp(true)), Contains("heard nothing"));
    CHECK(rig.nest->violations().empty());
}

TEST_CASE("an idle host keeps the power on by its heartbeat") {
    auto options = patient_link();
    options.heartbeat = 10ms;
    FirmwareBench rig(module_named(character_model), {}, options);
    rig.link->connect();
    rig.link->run(everything_on());
    for (int second = 0; second < 4; ++second) {
        rig.bench.clock->sleep_for(1s);
        // Only a packet moves the simulated clock on.
        for (const auto since = rig.bench.clock->now(); rig.bench.clock->now() == since;) {
            std::this_thread::sleep_for(2ms);
        }
    }
    CHECK_NOTHROW(rig.link->run(Batch().set_lines(0)));
}

TEST_CASE("the firmware cuts the power within ten milliseconds of an over-current") {
    FirmwareBench rig(module_named(character_model), {}, without_heartbeat());
    rig.nest->seat({.circuit = {.supply_current_share = 100}});
    rig.link->connect();
    SECTION("in the middle of a batch") {
        CHECK_THROWS_AS(rig.link->run(everything_on().delay(400ms)), OverCurrent);
    }
    SECTION("between batches") {
        rig.link->run(everything_on());
        rig.bench.clock->sleep_for(10ms);
    }
    CHECK(rig.all_off());
    const auto& trace = rig.mega->trace;
    CHECK(trace.back().cycle - trace.front().cycle < 160'000);
    CHECK_THROWS_AS(rig.link->run(Batch().power(true)), OverCurrent);
    CHECK_NOTHROW(rig.link->run(Batch().power(false)));
    CHECK(rig.nest->violations().empty());
}

TEST_CASE("the firmware keeps 5 V from a 3 V adapter and cuts the power when the adapter is pulled") {
    FirmwareBench rig(module_named(grey_model), {}, without_heartbeat());
    rig.link->connect();
    CHECK_THROWS_WITH(rig.link->run(everything_on(5)), Contains("does not allow"));
    CHECK(rig.nest->highest_supply_v() == 0);
    rig.link->run(everything_on(3));
    rig.nest->fit_adapter(0);
    rig.bench.clock->sleep_for(2ms);
    CHECK(rig.all_off());
    CHECK_THROWS_WITH(rig.link->run(Batch().lamp(true)), Contains("no adapter"));
}

TEST_CASE("firmware that hangs is reset by its watchdog after half a second") {
    SimulatedMega mega(std::make_shared<sim::Nest>(module_named(character_model).glass, Electrical{}, sim::Rig{}));
    mega.run_until(Instant(1s));
    mega.hang();
    CHECK_THROWS_WITH(mega.run_until(Instant(2s)), Contains("watchdog"));
    CHECK(to_ms(mega.now() - Instant(1s)) == Approx(512).margin(20));
}

TEST_CASE("the firmware reads each analogue input to within a count") {
    FirmwareBench rig(module_named(character_model), {}, without_heartbeat());
    rig.link->connect();
    rig.link->run(everything_on().set_output(wire::Output::contrast, 0.4));
    for (int channel = 0; channel < wire::input_count; ++channel) {
        const auto input = static_cast<wire::Input>(channel);
        CAPTURE(channel);
        CHECK(rig.link->measure(input) ==
              Approx(rig.nest->analogue(input)).margin(scale_of(input).span / InputScale::counts));
    }
}

TEST_CASE("strobes and delays last as many CPU cycles as the protocol promises") {
    FirmwareBench rig(module_named(character_model), {}, without_heartbeat());
    rig.link->connect();
    auto batch = everything_on().set_lines(0).delay(50ms).set_lines(1).delay(700us).set_lines(0);
    rig.link->run(batch.write_bus(wire::line::enable, Bytes{0x30, 0x31}, 80));
    std::vector<std::uint64_t> edges;
    int lines = 0;
    for (const auto& change : rig.mega->trace) {
        if (std::exchange(lines, change.pins.lines) != lines) {
            edges.push_back(change.cycle);
        }
    }
    REQUIRE(edges.size() == 8);
    const auto lasts = [&](int edge, std::uint64_t least, std::uint64_t most) {
        CAPTURE(edge);
        CHECK(edges[edge + 1] - edges[edge] >= least);
        CHECK(edges[edge + 1] - edges[edge] <= most);
    };
    lasts(1, 800'000, 816'000);
    lasts(2, 11'200, 11'800);
    lasts(4, 8, 150);
    lasts(5, 1'280, 1'600);
    lasts(6, 8, 150);
}
