#include <algorithm>

#include "fixtures/drivers/gmru20x4.hpp"
#include "fixtures/link/interpreter.hpp"
#include "fixtures/link/serial_fixture.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/terminal.hpp"

// A change to a framed packet would only break its CRC. So each input is taken both as the bytes on the wire, and as
// payloads that the target frames soundly.
namespace lcdqc::fuzz {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;
using Seeds = std::vector<std::string>;

void frame(wire::Type type, int number, std::string_view payload, Bytes& onto) {
    wire::write_packet(type, static_cast<std::uint16_t>(number), reinterpret_cast<const std::uint8_t*>(payload.data()),
                       static_cast<std::uint16_t>(payload.size()), [&](std::uint8_t byte) { onto.push_back(byte); });
}

/// Does nothing but hold the firmware to what keeps a module safe.
struct WaryBoard {
    std::uint8_t fitted = 0;
    bool powered = false;
    std::uint16_t supply = 0;
    std::uint16_t limit = 0xFFFF;

    void power(bool on) {
        powered = on;
        ensure(!on || (fitted != 0 && supply <= wire::max_supply_level(fitted)), "the adapter's supply limit holds");
    }
    void set_output(wire::Output output, std::uint16_t level) {
        if (output == wire::Output::supply) {
            supply = level;
            power(powered);
        } else if (level > 0) {
            drive();
        }
    }
    void drive() const { ensure(powered, "no signal goes into an unpowered module"); }
    void set_lines(std::uint8_t /*levels*/) const { drive(); }
    void drive_data(std::uint8_t /*byte*/) const { drive(); }
    void uart_write(std::uint8_t /*byte*/) const { drive(); }
    void uart_open(std::uint32_t /*baud*/) const { drive(); }
    void current_limit(std::uint16_t count) { limit = count; }
    [[nodiscard]] bool over_current() const { return limit < 0x100; }
    [[nodiscard]] std::uint8_t adapter() const { return fitted; }
    static std::uint16_t measure(wire::Input /*input*/) { return 1; }
    static std::uint8_t read_data() { return 1; }
    static std::uint8_t uart_read(std::uint8_t* into) { return std::fill_n(into, wire::uart_buffer_bytes, 1) - into; }
    void backlight(bool /*on*/) {}
    void lamp(bool /*on*/) {}
    void delay_us(std::uint16_t /*time*/) {}
    void bus_phase() {}
    void serial_phase() {}
    void release_data() {}
    void float_signals() {}
};

/// The adapter's id, and a batch.
void board_end(const std::string& input) {
    WaryBoard board{.fitted = static_cast<std::uint8_t>(input[0] & 0x0F)};
    wire::Interpreter interpreter(board);
    const auto batch = std::string_view(input).substr(input.empty() ? 0 : 1, wire::max_request_bytes);
    Bytes stream(input.begin(), input.end());
    frame(wire::Type::batch, 1, batch, stream);
    wire::PacketReader reader;
    Bytes last{0};
    auto status = wire::Status::done;
    for (const auto byte : stream) {
        if (reader.take(byte)) {
            // Each of its own size, so that a step past the end is seen.
            last = Bytes(reader.payload(), reader.payload() + reader.size());
            Bytes reply(wire::max_reply_bytes);
            status = interpreter.run(last.data(), reader.size(), reply.data());
            ensure(interpreter.reply_size() <= reply.size(), "the reply fits its buffer");
            ensure(!board.powered || !board.over_current(), "an over-current cuts the power");
        }
    }
    ensure(std::string(last.begin(), last.end()) == batch, "no noise spoils the packet after it");
    if (status != wire::Status::done) {
        throw std::invalid_argument("the board refuses it");
    }
}

Seeds board_seeds() {
    const Bytes some{wire::flag, wire::escape, 3};
    Batch batch;
    batch.current_limit(150).set_output(wire::Output::supply, 3).power(true).backlight(true).lamp(true);
    batch.set_output(wire::Output::contrast, 1).measure(wire::Input::supply_current).delay(1500us).set_lines(3);
    batch.write_bus(4, some, 40).read_bus(4, 200, 1).shift_out(some).uart_open(19'200).uart_write(some).uart_read();
    const auto& bytes = batch.power(false).parts().at(0).bytes;
    return {"\x01" + std::string(bytes.begin(), bytes.end()), "\x09" + std::string(bytes.begin(), bytes.end())};
}

/// A greeting and then answers, each led by its length.
void host_end(const std::string& input) {
    constexpr std::size_t fits_a_terminal = 400;
    auto rest = std::string_view(input).substr(0, fits_a_terminal);
    Bytes stream;
    frame(wire::Type::greeting, 0, "", stream);
    stream.insert(stream.end(), rest.begin(), rest.end());
    for (int number = 1; number <= 3 && !rest.empty(); ++number) {
        const auto payload = rest.substr(1, static_cast<std::uint8_t>(rest[0]));
        frame(number == 1 ? wire::Type::greeting : wire::Type::answer, number, payload, stream);
        rest.remove_prefix(1 + payload.size());
    }
    // Whatever the host is still waiting for, one of these ends the wait.
    frame(wire::Type::greeting, 1, "?", stream);
    frame(wire::Type::greeting, 0, "", stream);

    const auto port = as_file("port", "");
    std::filesystem::remove(port);
    const testing::Terminal board(port);
    board.write(stream);
    try {
        SerialFixture fixture(port, {.boot_time = 60s, .patience = 60s, .heartbeat = 60s});
        const auto firmware = fixture.connect().firmware;
        ensure(std::ranges::all_of(firmware, [](char letter) { return letter >= ' ' && letter <= '~'; }),
               "the firmware's version can be printed");
        fixture.measure(wire::Input::supply_voltage);
        const auto& module = testing::module_named(testing::uart_model);
        ensure(Gmru20x4(fixture, module.glass, *module.electrical).keys().size() <= wire::uart_buffer_bytes,
               "an answer is no longer than was asked for");
    } catch (const StationFault& fault) {
        throw std::invalid_argument(fault.what());
    } catch (const OverCurrent& fault) {
        throw std::invalid_argument(fault.what());
    }
}

}  // namespace

std::vector<Target> link_targets() {
    return {{"board-end", board_end, board_seeds, 5000},
            {"host-end", host_end,
             [] {
                 return Seeds{
                     "\x07\x01\x04"
                     "1.0.0"
                     "\x03\x00\x10\x27"
                     "\x04\x00\x02"
                     "AB"s};
             },
             500}};
}

}  // namespace lcdqc::fuzz
