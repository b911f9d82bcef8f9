#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <future>
#include <sstream>

#include "fixtures/virtual/emulators/gmru20x4_emulator.hpp"
#include "station/cycle/unit_under_test.hpp"
#include "station/files/text_file.hpp"
#include "tests/firmware/firmware_bench.hpp"
#include "tests/support/modules.hpp"

// The drivers and the emulators come from the same reading of the datasheets. These two programs do not.
using namespace lcdqc;
using namespace lcdqc::testing;
using namespace std::chrono_literals;

namespace {

/// A word on the bus: its byte, and 0x100 if it is data rather than a command.
using Words = std::vector<int>;

Words operator+(Words one, const Words& other) {
    one.insert(one.end(), other.begin(), other.end());
    return one;
}

Words data(int count, int byte) {
    return Words(count, 0x100 | byte);
}

/// One time step is one CPU cycle, though the file calls it a microsecond.
std::string to_vcd(const std::vector<PinChange>& trace) {
    constexpr int signals = 15;
    std::string text = "$timescale 1 us $end\n$scope module fixture $end\n";
    for (int signal = 0; signal < signals; ++signal) {
        text += fmt::format("$var wire 1 {} {}{} $end\n", static_cast<char>('a' + signal), signal < 8 ? 'D' : 'C',
                            signal % 8);
    }
    text += "$upscope $end\n$enddefinitions $end\n";
    int before = ~0;
    const auto add = [&](std::uint64_t cycle, int levels) {
        text += fmt::format("#{}\n", cycle);
        for (int signal = 0; signal < signals; ++signal) {
            text += ((levels ^ before) >> signal & 1) != 0
                        ? fmt::format("{}{}\n", levels >> signal & 1, static_cast<char>('a' + signal))
                        : "";
        }
        before = levels;
    };
    add(0, 0);
    for (const auto& [cycle, pins] : trace) {
        add(cycle, pins.lines << 8 | pins.data.value_or(0));
    }
    return text + fmt::format("#{}\n", trace.back().cycle + 10);
}

/// The real driver and firmware start the module and show it the dots, and sigrok reads the pins.
class Witness {
public:
    Witness(const Module& module, const Bitmap& dots) : rig_(module) {
        UnitUnderTest unit(rig_.bench, module, {});
        // The parallel decoder drops its last word, so the dots go out twice.
        unit.show({.power = true, .dots = dots});
        unit.driver().show(dots);
        write_file(rig_.scratch / "pins.vcd", rig_.paused([&] { return to_vcd(rig_.mega->trace); }));
    }

    Words parallel(const std::string& strobe, const std::string& edge) {
        const auto bus = fmt::format("parallel:clk={}:clock_edge={}", strobe, edge);
        return joined(decode(bus + ":d0=D0:d1=D1:d2=D2:d3=D3:d4=D4:d5=D5:d6=D6:d7=D7", "parallel=items"),
                      decode(bus + ":d0=C0", "parallel=items"));
    }

    Words spi() {
        const std::string bus = "spi:clk=C5:cs=C3:cpol=0:cpha=0:bitorder=msb-first:mosi=";
        return joined(decode(bus + "C6", "spi=mosi-data"), decode(bus + "C0", "spi=mosi-data"));
    }

private:
    static Words joined(Words bytes, const Words& selects) {
        REQUIRE(bytes.size() == selects.size());
        for (std::size_t index = 0; index < bytes.size(); ++index) {
            bytes[index] |= selects[index] != 0 ? 0x100 : 0;
        }
        return bytes;
    }

    /// Its exit code says nothing: the parallel decoder aborts as it closes.
    [[nodiscard]] Words decode(const std::string& decoder, const std::string& annotation) const {
        std::istringstream lines(
            rig_.scratch.run({"sigrok-cli", "-I", "vcd:compress=20", "-i", "pins.vcd", "-P", decoder, "-A", annotation})
                .out);
        Words words;
        for (std::string name, word; lines >> name >> word;) {
            words.push_back(std::stoi(word, nullptr, 16));
        }
        return words;
    }

    FirmwareBench rig_;
};

void require_start(Words decoded, const Words& meant) {
    REQUIRE(decoded.size() > meant.size());
    decoded.resize(meant.size());
    CHECK(decoded == meant);
}

}  // namespace

TEST_CASE("sigrok decodes the ST7066U's start-up and glyphs from the firmware's pins") {
    Bitmap dots(16, 80);
    dots.set(0, 0, 1);
    dots.set(15, 79, 1);
    require_start(Witness(module_named(character_model), dots).parallel("C2", "falling"),
                  Words{0x30, 0x30, 0x30, 0x38, 0x08, 0x01, 0x06, 0x0C, 0x40} + data(1, 0x10) + data(14, 0) +
                      data(1, 0x01) + Words{0x80} + data(1, 0) + data(15, 0x20) + Words{0xC0} + data(15, 0x20) +
                      data(1, 1));
}

TEST_CASE("sigrok decodes what each SBN1661G is sent on its own strobe") {
    Witness witness(module_named(reflective_model),
                    Bitmap::draw(32, 122, [](int row, int column) { return row % 8 == (column < 61 ? 1 : 6); }));
    const auto frame = [](int byte) {
        Words words;
        for (int page = 0; page < 4; ++page) {
            words = words + Words{0xB8 + page, 0x00} + data(61, byte);
        }
        return words;
    };
    const auto start = Words{0xC0, 0xA0, 0xA4, 0xA9} + frame(0) + Words{0xAF};
    require_start(witness.parallel("C2", "falling"), start + frame(0x02));
    require_start(witness.parallel("C3", "falling"), start + frame(0x40));
}

TEST_CASE("sigrok decodes the same ST7571 bytes from its serial and both parallel buses") {
    auto module = module_named(grey_model);
    const auto bus = module.electrical->bus = GENERATE(Bus::spi, Bus::parallel_6800, Bus::parallel_8080);
    // Two pages of the glass are as good a witness as sixteen, and the decoders are slow.
    module.glass.y.dots_per_cell = 16;
    Witness witness(module, Bitmap::draw(16, 128, [](int row, int) { return row % 4; }));
    const auto frame = [](int first, int second) {
        Words words;
        for (int page = 0; page < 2; ++page) {
            words = words + Words{0xB0 + page, 0x10, 0x00};
            for (int column = 0; column < 128; ++column) {
                words = words + data(1, first) + data(1, second);
            }
        }
        return words;
    };
    auto decoded = bus == Bus::spi             ? witness.spi()
                   : bus == Bus::parallel_6800 ? witness.parallel("C2", "falling")
                                               : witness.parallel("C1", "rising");
    if (bus == Bus::parallel_8080) {
        // /WR first rises to its idle level, while the chip is in reset.
        decoded.erase(decoded.begin());
    }
    require_start(decoded, Words{0xAE, 0x38, 0xB8, 0xA0, 0xC8, 0x44, 0x00, 0x40, 0x00, 0xAB, 0x26, 0x81,
                                 0x2D, 0x57, 0x48, 0x10, 0x2C, 0x2E, 0x2F, 0x7B, 0x10, 0x00, 0xA6, 0xA4} +
                               frame(0, 0) + Words{0xAF} + frame(0xCC, 0xAA));
}

TEST_CASE("LCDd's CwLnx driver puts its text on the UART emulator") {
    const Scratch scratch;
    // LCDd always listens on a port, so it runs where there is no network at all.
    if (scratch.run({"unshare", "-rn", "true"}).exit_code != 0) {
        WARN("SKIPPED: this machine allows no network namespace");
        return;
    }
    const Terminal terminal(scratch / "lcd");
    write_file(
        scratch / "LCDd.conf",
        fmt::format(
            "[server]\nDriverPath={}/\nDriver=CwLnx\nUser=root\nBind=0.0.0.0\nServerScreen=blank\nHeartbeat=off\n"
            "Hello=\"Lot 7 accepted\"\nHello=\"by LCDd\"\n[CwLnx]\nModel=1602\nSize=16x2\nSpeed=19200\nDevice={}\n",
            LCDPROC_DRIVERS, (scratch / "lcd").string()));
    auto server = std::async(std::launch::async, [&] {
        return scratch.run(
            {"sh", "-c", "echo $$ >pid; exec timeout 60 unshare -rn /usr/sbin/LCDd -f -s 0 -c LCDd.conf"});
    });

    sim::Violations violations;
    sim::Gmru20x4Emulator emulator({.glass = module_named(uart_model).glass, .violations = &violations});
    const std::vector<std::string> wanted{"Lot 7 accepted  ", "by LCDd         "};
    Bytes heard;
    Bytes refused;
    while (emulator.text() != wanted && server.wait_for(0s) == std::future_status::timeout) {
        for (const auto byte : terminal.read()) {
            heard.push_back(byte);
            emulator.uart_in(byte, 19200, Instant(std::ssize(heard) * 1s));
            if (violations.size() > refused.size()) {
                refused.push_back(*(std::find(heard.rbegin(), heard.rend(), 0xFE) - 1));
            }
        }
    }
    kill(std::stoi(read_file(scratch / "pid", megabyte)), SIGTERM);
    CAPTURE(server.get().err, fmt::format("{:02X}", fmt::join(heard, " ")), violations);
    CHECK(emulator.text() == wanted);
    // It opens by setting the baud rate, which a tester must never do, and with one opcode that only CwLinux has.
    CHECK(refused == Bytes{0x39, 0x52});
}
