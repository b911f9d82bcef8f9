#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <future>

#include "fixtures/cameras/image_file.hpp"
#include "station/files/text_file.hpp"
#include "tests/firmware/firmware_bench.hpp"
#include "tests/support/modules.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using namespace std::chrono_literals;
using Catch::Contains;

namespace {

void write_bench_file(const FirmwareBench& rig) {
    write_file(rig.scratch / "bench.toml",
               fmt::format("[fixture]\nport = '{}'\n[camera]\nkind = 'folder'\nfolder = 'in'\nlatency_s = 0\n",
                           rig.port.string()));
    std::filesystem::create_directory(rig.scratch / "in");
}

}  // namespace

TEST_CASE("Ctrl-C or a kill in the middle of a capture leaves the module unpowered and nothing written") {
    const int signal = GENERATE(SIGINT, SIGKILL);
    FirmwareBench rig(module_named(character_model));
    write_bench_file(rig);
    auto program = std::async(std::launch::async, [&] {
        return rig.scratch.run({"sh", "-c", "echo $$ >pid; exec \"$@\"", "sh", program_path(), "capture",
                                character_model, "--bench", "bench.toml", "--out", "unit"});
    });
    const auto showing = [&] { return rig.paused([&] { return rig.nest->picture().has_value(); }); };
    for (int shot = 0; !showing(); ++shot) {
        write_file(rig.scratch / fmt::format("in/{}.png", shot), encode_png(cv::Mat1b(16, 16, 100)));
        REQUIRE(program.wait_for(50ms) == std::future_status::timeout);
    }
    kill(std::stoi(read_file(rig.scratch / "pid", megabyte)), signal);
    const auto outcome = program.get();
    if (signal == SIGINT) {
        CHECK(outcome.exit_code == 3);
        CHECK_THAT(outcome.err, Contains("interrupted"));
    } else {
        CHECK(!rig.all_off());
        rig.bench.clock->sleep_for(2100ms);
    }
    CHECK(rig.all_off());
    CHECK(!std::filesystem::exists(rig.scratch / "unit"));
}

TEST_CASE("flashing hands avrdude the built image and then hears the board greet") {
    FirmwareBench rig(module_named(character_model));
    write_bench_file(rig);
    // The simulated board has no boot loader, so a script stands in for avrdude.
    const auto flash = [&](const std::string& script) {
        write_file(rig.scratch / "bin/avrdude", "#!/bin/sh\n" + script);
        std::filesystem::permissions(rig.scratch / "bin/avrdude", std::filesystem::perms::owner_all);
        return rig.scratch.run({"env", "PATH=" + (rig.scratch / "bin").string(), program_path(), "fixture", "flash",
                                "--bench", "bench.toml"});
    };
    const auto done = flash("echo \"$@\"");
    CHECK(done.exit_code == 0);
    CHECK_THAT(done.out, Contains("runs firmware"));
    CHECK(done.err ==
          fmt::format("-p atmega2560 -c wiring -P {} -b 115200 -D -U flash:w:{}:i\n", rig.port.string(),
                      std::filesystem::canonical(program_path().parent_path() / "lcdqc-fixture.hex").string()));
    CHECK(flash("exit 1").exit_code == 3);
}
