#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <random>

#include "fixtures/virtual/planting.hpp"
#include "station/cycle/cycle.hpp"
#include "station/cycle/unit_under_test.hpp"
#include "tests/firmware/firmware_bench.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/taught.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using namespace std::chrono_literals;
using Catch::Contains;

namespace {

struct Station {
    explicit Station(const std::string& model, const LinkOptions& options = patient_link())
        : recipe(taught_recipe(module_named(model), coarse_rig(module_named(model)))),
          rig(recipe.module, coarse_rig(recipe.module), options) {}

    Judgement test(const sim::VirtualUnit& unit = sim::good_unit(2)) {
        rig.paused([&] { rig.nest->seat(unit); });
        return inspect_unit(rig.bench, recipe).inspection.judgement;
    }

    /// Once, in the middle of a batch that writes a pattern.
    void after_pin_changes(std::size_t count, const std::function<void()>& act) {
        rig.paused([&] {
            rig.mega->on_pins = [this, count, act] {
                if (rig.mega->trace.size() == count) {
                    act();
                }
            };
        });
    }

    Recipe recipe;
    FirmwareBench rig;
};

/// It tries again soon and for long, so a lost packet costs little and a slow machine only adds repeats.
LinkOptions persistent_link() {
    return {.boot_time = 2s, .patience = 15ms, .attempts = 2000};
}

}  // namespace

TEST_CASE("the real firmware takes each module through its whole sequence to a verdict and breaks no timing") {
    const auto model = GENERATE(from_range(four_models));
    CAPTURE(model);
    Station station(model);
    const auto good = station.test();
    CHECK(good.retake_reason.empty());
    CHECK(good.verdict == Verdict::pass);
    CHECK(station.rig.nest->violations() == sim::Violations{});
    CHECK(station.rig.all_off());

    const auto bad = station.test(sim::faulty_unit(station.recipe.module.glass, sim::Fault::open_row, 3));
    REQUIRE(bad.findings.size() == 1);
    CHECK(bad.findings[0].kind == Kind::broken_line);
    CHECK(station.rig.link->retries() == 0);
}

TEST_CASE("bytes that are dropped or flipped or repeated change nothing on the module's pins") {
    const auto pins_after_a_pass = [](const std::function<Bytes(const Bytes&)>& cable) {
        Station station(reflective_model, persistent_link());
        station.rig.paused([&] { station.rig.cable = cable; });
        const auto judgement = station.test();
        CHECK(judgement.retake_reason.empty());
        CHECK(judgement.verdict == Verdict::pass);
        CHECK(station.rig.all_off());
        std::vector<sim::Pins> pins;
        station.rig.paused(
            [&] { std::ranges::transform(station.rig.mega->trace, std::back_inserter(pins), &PinChange::pins); });
        return pins;
    };
    std::mt19937 dice(1);
    int harmed = 0;
    const auto noisy = [&](const Bytes& bytes) {
        Bytes out;
        for (const auto byte : bytes) {
            // Short packets are hit as often as long ones, so that answers are lost after their batch has run.
            const auto roll = dice() % (12 * bytes.size());
            harmed += roll < 3 ? 1 : 0;
            out.insert(out.end(), roll == 0 ? 0 : roll == 1 ? 2 : 1, roll == 2 ? byte ^ 1 << dice() % 8 : byte);
        }
        if (dice() % 8 == 0) {
            out.insert(out.end(), bytes.begin(), bytes.end());
        }
        return out;
    };
    const bool same = pins_after_a_pass(noisy) == pins_after_a_pass(std::identity());
    CHECK(same);
    CHECK(harmed > 20);
}

TEST_CASE("a reset in the middle of a batch is a retake and the next unit is tested as usual") {
    const bool greeting_lost = GENERATE(false, true);
    Station station(character_model, persistent_link());
    bool lose_next = false;
    station.rig.paused([&] {
        station.rig.cable = [&](const Bytes& bytes) { return std::exchange(lose_next, false) ? Bytes{} : bytes; };
    });
    station.after_pin_changes(600, [&] {
        station.rig.mega->reset();
        lose_next = greeting_lost;
    });
    CHECK_THAT(station.test().retake_reason, Contains("restarted"));
    CHECK(station.rig.all_off());
    CHECK(station.test().verdict == Verdict::pass);
}

TEST_CASE("an unplugged fixture is a retake and cuts its own power and needs no restart when it is back") {
    Station station(character_model);
    station.after_pin_changes(600, [&] { station.rig.unplug(); });
    CHECK_THAT(station.test().retake_reason, Contains("is gone"));
    station.rig.bench.clock->sleep_for(2100ms);
    CHECK(station.rig.all_off());
    CHECK_THAT(station.test().retake_reason, Contains("there is no fixture"));
    station.rig.plug_in();
    CHECK(station.test().verdict == Verdict::pass);

    station.rig.unplug();
    station.rig.plug_in();
    CHECK(station.test().verdict == Verdict::pass);
}

TEST_CASE("a board that is silent or speaks another protocol or is in use is named with what to do") {
    FirmwareBench rig(module_named(character_model));
    rig.link->connect();
    CHECK_THROWS_WITH(SerialFixture(rig.port).connect(), Contains("another program"));

    const Terminal silent(rig.scratch / "silent");
    CHECK_THROWS_WITH(SerialFixture(rig.scratch / "silent", {.boot_time = 20ms, .patience = 5ms}).connect(),
                      Contains("does not answer"));

    const Terminal newer(rig.scratch / "newer");
    for (const std::uint16_t number : {0, 1}) {
        const Bytes greeting{wire::protocol_version + 1, 1, '9'};
        wire::write_packet(wire::Type::greeting, number, greeting.data(), 3,
                           [&](std::uint8_t byte) { newer.write({byte}); });
    }
    CHECK_THROWS_WITH(SerialFixture(rig.scratch / "newer", patient_link()).connect(), Contains("speaks protocol 2"));
}

TEST_CASE("the packet's check is CRC-16 CCITT-FALSE and catches every flipped bit") {
    std::uint16_t crc = 0xFFFF;
    for (const std::uint8_t digit : std::string("123456789")) {
        crc = wire::crc_step(crc, digit);
    }
    CHECK(crc == 0x29B1);

    const Bytes payload{wire::flag, wire::escape, 0, 0xFF, 0x5E};
    Bytes framed;
    wire::write_packet(wire::Type::batch, 0x7D7E, payload.data(), 5,
                       [&](std::uint8_t byte) { framed.push_back(byte); });
    wire::PacketReader reader;
    const auto packets_in = [&](const Bytes& bytes) {
        return std::ranges::count_if(bytes, [&](auto byte) { return reader.take(byte); });
    };
    for (std::size_t bit = 8; bit < 8 * framed.size() - 8; ++bit) {
        auto harmed = framed;
        harmed[bit / 8] ^= 1 << bit % 8;
        CHECK(packets_in(harmed) == 0);
    }
    CHECK(packets_in(Bytes(3000, 1)) == 0);
    REQUIRE(packets_in(framed) == 1);
    CHECK(reader.number() == 0x7D7E);
    CHECK(Bytes(reader.payload(), reader.payload() + reader.size()) == payload);
}
