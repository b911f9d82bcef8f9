#include "tests/firmware/simulated_mega.hpp"

#include <simavr/avr_adc.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_hex.h>

#include <cmath>
#include <cstring>
#include <utility>

#include "fixtures/analogue.hpp"
#include "tests/support/scratch.hpp"

namespace lcdqc::testing {
namespace {

constexpr std::uint32_t clock_hz = 16'000'000;
/// The firmware counts as idle once it has slept this long after the last byte either way: two of its ticks.
constexpr std::uint64_t idle_cycles = clock_hz / 500;

// Addresses in data space, from the ATmega2560's register summary.
constexpr int pin_a = 0x20;
constexpr int ddr_a = 0x21;
constexpr int port_a = 0x22;
constexpr int ddr_c = 0x27;
constexpr int port_c = 0x28;
constexpr int pin_k = 0x106;
constexpr int ddr_l = 0x10A;
constexpr int port_l = 0x10B;
constexpr int ocr_4a = 0xA8;
constexpr int ucsr_1a = 0xC8;
constexpr int ucsr_0b = 0xC1;
constexpr int ubrr_1 = 0xCC;

constexpr int supply_switch = 0x01;
constexpr int backlight_switch = 0x02;
constexpr int lamp_switch = 0x04;
constexpr int data_outward = 0x08;
constexpr int isolate = 0x10;

avr_irq_t* uart_irq(avr_t* avr, char uart, int which) {
    return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ(uart), which);
}

SimulatedMega& self(void* pointer) {
    return *static_cast<SimulatedMega*>(pointer);
}

}  // namespace

SimulatedMega::SimulatedMega(std::shared_ptr<sim::Nest> nest) : nest_(std::move(nest)) {
    avr_global_logger_set([](avr_t*, int, const char*, va_list) {});
    avr_ = avr_make_mcu_by_name("atmega2560");
    avr_init(avr_);
    avr_->frequency = clock_hz;
    avr_->aref = static_cast<std::uint32_t>(std::lround(reference_v * 1000));
    avr_->sleep = [](avr_t*, avr_cycle_count_t) {};

    std::uint32_t size = 0;
    std::uint32_t start = 0;
    const auto image = program_path().parent_path() / "lcdqc-fixture.hex";
    const std::unique_ptr<std::uint8_t, decltype(&std::free)> code(read_ihex_file(image.c_str(), &size, &start),
                                                                   std::free);
    if (!code) {
        throw std::runtime_error("no firmware at " + image.string());
    }
    avr_loadcode(avr_, code.get(), size, start);

    const auto listen = [&](avr_irq_t* irq, avr_irq_notify_t hook) { avr_irq_register_notify(irq, hook, this); };
    listen(uart_irq(avr_, '0', UART_IRQ_OUT_XON),
           [](avr_irq_t*, std::uint32_t, void* me) { self(me).host_uart_full_ = false; });
    listen(uart_irq(avr_, '0', UART_IRQ_OUT_XOFF),
           [](avr_irq_t*, std::uint32_t full, void* me) { self(me).host_uart_full_ = full != 0; });
    listen(uart_irq(avr_, '0', UART_IRQ_OUTPUT),
           [](avr_irq_t*, std::uint32_t byte, void* me) { self(me).to_host_.push_back(byte); });
    listen(uart_irq(avr_, '1', UART_IRQ_OUTPUT), [](avr_irq_t*, std::uint32_t byte, void* me) {
        auto& mega = self(me);
        const auto* data = mega.avr_->data;
        const double baud =
            clock_hz / ((data[ucsr_1a] & 2) != 0 ? 8.0 : 16.0) / (data[ubrr_1] + 256 * data[ubrr_1 + 1] + 1);
        if ((data[port_l] & isolate) == 0) {
            mega.nest_->uart_in(byte, baud, mega.now() + from_ms(10'000 / baud));
            mega.feed_uarts();
        }
    });
    listen(avr_io_getirq(avr_, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_OUT_TRIGGER),
           [](avr_irq_t*, std::uint32_t value, void* me) {
               avr_adc_mux_t mux{};
               std::memcpy(&mux, &value, sizeof value);
               self(me).convert(mux.src);
           });
    reset();
}

SimulatedMega::~SimulatedMega() {
    avr_terminate(avr_);
}

void SimulatedMega::reset() {
    const auto cycle = avr_->cycle;
    avr_reset(avr_);
    cycles_before_reset_ += cycle - avr_->cycle;
    // simavr 1.6 leaves the extended registers as they were; the chip clears them.
    avr_->data[ddr_l] = avr_->data[port_l] = 0;
    for (const char uart : {'0', '1'}) {
        std::uint32_t neither_sleep_nor_echo = 0;
        avr_ioctl(avr_, AVR_IOCTL_UART_SET_FLAGS(uart), &neither_sleep_nor_echo);
    }
    to_board_.clear();
    host_uart_full_ = false;
    follow_ports();
}

void SimulatedMega::hang() {
    avr_->flash[avr_->pc] = 0xFF;
    avr_->flash[avr_->pc + 1] = 0xCF;
}

Instant SimulatedMega::now() const {
    return Instant(Duration((cycles_before_reset_ + avr_->cycle) * 1000 / (clock_hz / 1'000'000)));
}

void SimulatedMega::convert(int channel) {
    const auto input = static_cast<wire::Input>(channel);
    const double count = std::clamp(scale_of(input).count_of(nest_->analogue(input)), 0.0, InputScale::counts - 1.0);
    // simavr divides the reference into 1023 parts where the chip has 1024.
    avr_raise_irq(avr_io_getirq(avr_, AVR_IOCTL_ADC_GETIRQ, channel),
                  static_cast<std::uint32_t>(std::ceil(std::floor(count) * avr_->aref / (InputScale::counts - 1))));
}

void SimulatedMega::feed_uarts() {
    for (; !to_board_.empty() && !host_uart_full_; to_board_.pop_front()) {
        avr_raise_irq(uart_irq(avr_, '0', UART_IRQ_INPUT), to_board_.front());
        // simavr's queue holds 64 bytes, each of 11 bit times.
        busy_until_ = avr_->cycle + idle_cycles + std::uint64_t{64} * 11 * clock_hz / wire::baud;
    }
    for (const auto byte : nest_->uart_out()) {
        avr_raise_irq(uart_irq(avr_, '1', UART_IRQ_INPUT), byte);
    }
}

void SimulatedMega::follow_ports() {
    const auto* data = avr_->data;
    const int switches = data[port_l] & data[ddr_l];
    // /OE has a pull-up, and everything else a pull-down.
    const bool joined = (data[ddr_l] & isolate) != 0 && (switches & isolate) == 0;
    sim::Pins pins;
    if (joined) {
        pins.lines = data[port_c] & data[ddr_c];
        pins.data =
            (switches & data_outward) != 0 ? std::optional<std::uint8_t>(data[port_a] & data[ddr_a]) : std::nullopt;
    }
    const auto level = [&](int output) { return data[ocr_4a + 2 * output] + 256 * data[ocr_4a + 2 * output + 1]; };
    nest_->set_supply((switches & supply_switch) != 0 ? level(0) * volts_per_level(wire::Output::supply) : 0, now());
    nest_->set_contrast(level(1) * volts_per_level(wire::Output::contrast));
    nest_->set_backlight((switches & backlight_switch) != 0);
    nest_->set_lamp((switches & lamp_switch) != 0);
    if (pins != pins_ || !nest_->powered()) {
        nest_->set_pins(pins, now());
    }
    if (std::exchange(pins_, pins) != pins) {
        trace.push_back({cycles_before_reset_ + avr_->cycle, pins});
        if (on_pins) {
            on_pins();
        }
    }
}

void SimulatedMega::step() {
    auto* data = avr_->data;
    data[pin_k] = ~nest_->adapter();
    if ((pins_.lines & wire::line::read_write) != 0 && data[ddr_a] == 0) {
        data[pin_a] = nest_->read_data(now());
    }
    const auto outputs_before = outputs_;
    const auto pc = avr_->pc;
    if (avr_run(avr_) > cpu_Sleeping || (avr_->pc == 0 && pc != 0)) {
        throw std::runtime_error("the firmware crashed, or its watchdog bit");
    }
    const std::uint64_t ports = data[ddr_a] | data[port_a] << 8 | data[ddr_c] << 16 |
                                std::uint64_t{data[port_c]} << 24 | std::uint64_t{data[ddr_l]} << 32 |
                                std::uint64_t{data[port_l]} << 40;
    std::memcpy(&outputs_, data + ocr_4a, sizeof outputs_);
    // The chip takes a 16-bit register whole when its low byte is written, which comes second.
    const bool outputs_settled = outputs_ == outputs_before && avr_->cycle >= outputs_due_;
    if (outputs_ != outputs_before) {
        outputs_due_ = avr_->cycle + 16;
    }
    if (ports != ports_ || (outputs_settled && outputs_due_ != 0)) {
        outputs_due_ = outputs_settled ? 0 : outputs_due_;
        ports_ = ports;
        follow_ports();
    }
}

Bytes SimulatedMega::run_until(Instant time) {
    for (bool done = false; !done;) {
        const bool listening = (avr_->data[ucsr_0b] & 0x10) != 0;
        if (listening && (avr_->state == cpu_Sleeping || (!to_board_.empty() && !host_uart_full_))) {
            feed_uarts();
        }
        step();
        done = avr_->state == cpu_Sleeping && to_board_.empty() && avr_->cycle >= busy_until_ && now() >= time;
    }
    nest_->refresh(now());
    return std::exchange(to_host_, {});
}

}  // namespace lcdqc::testing
