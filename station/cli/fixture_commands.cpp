#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "fixtures/drivers/adapter.hpp"
#include "fixtures/link/serial_fixture.hpp"
#include "station/bench/bench_claim.hpp"
#include "station/bench/bench_file.hpp"
#include "station/bench/flash.hpp"
#include "station/catalog/catalog.hpp"
#include "station/catalog/names.hpp"
#include "station/cli/live.hpp"
#include "station/cli/verbs.hpp"
#include "station/cycle/unit_under_test.hpp"

namespace lcdqc {
namespace {

std::filesystem::path port_to_flash(const Invocation& call, std::optional<BenchClaim>& claim) {
    if (call.has("--port")) {
        return call.text("--port");
    }
    const auto bench = chosen_bench(call.maybe("--bench").value_or(""));
    if (same_name(bench, "virtual")) {
        throw std::invalid_argument("the virtual bench has no firmware to flash");
    }
    auto port = read_bench_file(bench, nullptr).port;
    claim.emplace(bench);
    return port;
}

Exit flash(const Invocation& call) {
    std::optional<BenchClaim> claim;
    const auto port = port_to_flash(call, claim);
    flash_firmware(port, firmware_image());
    const auto identity = SerialFixture(port).connect();
    call.answer({{"port", port.string()}, {"firmware", identity.firmware}, {"adapter", identity.adapter}},
                fmt::format("The fixture at {} runs firmware {}", port.string(), identity.firmware));
    return Exit::done;
}

Exit pins(const Invocation& call) {
    const auto catalog = call.catalog();
    const auto* only = call.has("MODULE") ? &catalog.module(call.text("MODULE")).value : nullptr;
    if (only != nullptr && electrical_of(*only).pins.empty()) {
        throw std::invalid_argument(fmt::format("{} has no controller.pins in its file", only->model));
    }
    auto list = nlohmann::json::array();
    std::vector<std::string> sections;
    for (const auto& entry : catalog.modules()) {
        const auto& electrical = entry.value.electrical;
        if ((only != nullptr && only != &entry.value) || !electrical || electrical->pins.empty()) {
            continue;
        }
        auto wires = nlohmann::json::array();
        for (const auto& signal : electrical->pins) {
            wires.push_back(
                {{"pin", wires.size() + 1}, {"signal", signal}, {"fixture", *adapter_wire(*electrical, signal)}});
        }
        list.push_back({{"module", entry.value.model}, {"adapter", electrical->adapter}, {"pins", wires}});
        sections.push_back(fmt::format("## {}\n\n{}", entry.value.model, adapter_instructions(*electrical)));
    }
    call.answer({{"adapters", list}}, fmt::to_string(fmt::join(sections, "\n")));
    return Exit::done;
}

}  // namespace

Commands fixture_commands() {
    return {{"fixture", "Build and flash the fixture"},
            {"fixture flash",
             "Write the firmware to the Arduino Mega 2560",
             {bench_argument(), {"--port", Given::maybe, "Or its serial port, before there is a bench file"}},
             flash},
            {"fixture pins",
             "Print how to wire each module's adapter",
             {{"MODULE", Given::maybe, "Only this model"}},
             pins}};
}

}  // namespace lcdqc
