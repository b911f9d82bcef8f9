#include "station/catalog/electrical_tables.hpp"

#include <fmt/format.h>

#include "fixtures/drivers/adapter.hpp"
#include "fixtures/drivers/sbn1661g.hpp"
#include "fixtures/drivers/st7571.hpp"

namespace lcdqc {
namespace {

constexpr double default_trip_ma = 100;
constexpr double default_golden_percent = 30;
/// A response time ends at nine tenths of the swing, and crosstalk is judged at a twentieth.
constexpr double settle_per_response = 1.5;
/// The formula for the ST7571's voltage is not confirmed, so a first unit may call for more than it allows.
constexpr double regulator_headroom = 1.15;
constexpr double least_supply_v = 2.5;
constexpr double most_supply_v = 5.5;
constexpr double most_low_supply_v = 3.6;

bool flag_or_false(const TomlTable& table, std::string_view key) {
    return table.has(key) && table.flag(key);
}

int whole_or(const TomlTable& table, std::string_view key, int fallback, int most) {
    return table.has(key) ? table.whole_number(key, 0, most) : fallback;
}

VoltageRange read_range(const TomlTable& table, double least, double most) {
    const double min_v = table.number("min_v", least, most);
    const double max_v = table.number("max_v", min_v, most);
    return {.min_v = min_v, .typical_v = table.number("typical_v", min_v, max_v), .max_v = max_v};
}

/// Empty if the chip can drive this glass.
std::string misfit(Chip chip, const Glass& glass) {
    if (chip == Chip::st7571) {
        return !glass.is_character() && glass.columns() <= 128 && glass.rows() <= 128 &&
                       (glass.levels == 2 || glass.levels == 4)
                   ? ""
                   : "up to 128 x 128 dots of 2 or 4 levels";
    }
    if (chip == Chip::sbn1661g) {
        return !glass.is_character() && glass.columns() == 2 * Sbn1661g::columns_per_chip && glass.rows() <= 32 &&
                       glass.levels == 2
                   ? ""
                   : "122 columns and up to 32 rows of 2 levels";
    }
    const int most_cells = chip == Chip::gmru20x4 || glass.y.cells > 2 ? 20 : 40;
    return glass.is_character() && glass.x.dots_per_cell == 5 && glass.y.dots_per_cell <= 8 && glass.levels == 2 &&
                   glass.y.cells <= 4 && glass.x.cells <= most_cells
               ? ""
               : "up to 80 characters of 5 x 8 dots on up to 4 lines";
}

void read_controller(const TomlTable& table, const Glass& glass, Electrical& into) {
    into.chip = table.choice<Chip>("chip", {{"ST7066U", Chip::st7066u},
                                            {"HD44780", Chip::st7066u},
                                            {"SBN1661G", Chip::sbn1661g},
                                            {"SED1520", Chip::sbn1661g},
                                            {"ST7571", Chip::st7571},
                                            {"GMRU20X4", Chip::gmru20x4}});
    if (const auto limit = misfit(into.chip, glass); !limit.empty()) {
        table.refuse("chip", "cannot drive this glass: it takes " + limit);
    }
    into.adapter = table.whole_number("adapter", 1, 15);
    into.wiring.mirror_columns = flag_or_false(table, "mirror_columns");
    into.wiring.mirror_rows = flag_or_false(table, "mirror_rows");
    if (into.chip == Chip::sbn1661g) {
        into.wiring.swap_chips = flag_or_false(table, "swap_chips");
    } else if (into.chip == Chip::st7571) {
        into.bus =
            table.choice<Bus>("bus", {{"spi", Bus::spi}, {"6800", Bus::parallel_6800}, {"8080", Bus::parallel_8080}});
        into.wiring.swap_grey_planes = flag_or_false(table, "swap_grey_planes");
        into.regulator = {.ratio = table.whole_number("regulator_ratio", 0, St7571::max_ratio),
                          .volume = table.whole_number("electronic_volume", 0, St7571::max_volume),
                          .measured_to_xv0 = table.has("drive_measured_to") &&
                                             table.choice<bool>("drive_measured_to", {{"vss", false}, {"xv0", true}})};
    } else if (into.chip == Chip::gmru20x4) {
        into.bus = Bus::uart;
        into.wiring.first_glyph_code = whole_or(table, "first_glyph_code", 1, 1);
        into.keys = whole_or(table, "keys", 0, 4);
        into.brightness_steps = whole_or(table, "brightness_steps", 0, 8);
    }
}

std::vector<std::string> read_pins(const TomlTable& table, const Electrical& electrical) {
    auto pins = table.texts("pins");
    for (const auto& signal : pins) {
        if (!adapter_wire(electrical, signal)) {
            table.refuse("pins",
                         fmt::format("\"{}\" is none of {}", signal, fmt::join(known_signals(electrical), ", ")));
        }
    }
    return pins;
}

SupplySpec read_supply(const TomlTable& table) {
    SupplySpec supply{.range = read_range(table, least_supply_v, most_supply_v)};
    supply.absolute_max_v = table.number("absolute_max_v", supply.range.typical_v, 20);
    supply.trip_ma = table.has("trip_ma") ? table.number("trip_ma", 5, 200) : default_trip_ma;
    if (table.has("max_ma")) {
        supply.max_ma = table.number("max_ma", 0.1, supply.trip_ma);
    }
    supply.golden_share =
        (table.has("golden_percent") ? table.number("golden_percent", 1, 100) : default_golden_percent) / 100;
    return supply;
}

}  // namespace

Electrical read_electrical(const TomlTable& root, const Glass& glass) {
    Electrical electrical;
    const auto controller = root.table("controller");
    read_controller(controller, glass, electrical);

    if (controller.has("pins")) {
        electrical.pins = read_pins(controller, electrical);
    }

    electrical.supply = read_supply(root.table("supply"));
    const bool low_voltage = electrical.supply.range.max_v <= most_low_supply_v;
    if (low_voltage != ((electrical.adapter & wire::low_voltage_adapter) != 0)) {
        controller.refuse("adapter", low_voltage ? "must be from 8 to 15, which keeps 5 V from a 3 V module"
                                                 : "must be from 1 to 7 for a 5 V module");
    }

    if (electrical.chip != Chip::gmru20x4) {
        electrical.drive = read_range(root.table("drive"), 2, electrical.has_contrast_pin() ? most_supply_v : 16);
    }
    if (electrical.has_contrast_pin() && electrical.drive->typical_v > electrical.supply.range.min_v) {
        root.table("drive").refuse("typical_v",
                                   "is above the lowest supply; the fixture has no negative contrast voltage");
    }
    if (electrical.chip == Chip::st7571) {
        const double expected_v = St7571::expected_drive_v(electrical.regulator.ratio, electrical.regulator.volume);
        if (expected_v > electrical.drive->max_v * regulator_headroom) {
            controller.refuse("electronic_volume", fmt::format("would put about {:.1f} V on the glass", expected_v));
        }
    }

    if (glass.backlight == Backlight::own_pins && root.has("backlight")) {
        const auto table = root.table("backlight");
        const double min_v = table.number("min_v", 0.5, 6);
        electrical.backlight = {
            .current_ma = table.number("current_ma", 1, 180), .min_v = min_v, .max_v = table.number("max_v", min_v, 6)};
    }

    const auto response = root.table("response");
    electrical.max_rise_ms = response.number("max_rise_ms", 1, 5000);
    electrical.max_fall_ms = response.number("max_fall_ms", 1, 5000);
    const double slowest_ms = std::max(electrical.max_rise_ms, electrical.max_fall_ms);
    electrical.settle_ms =
        response.has("settle_ms") ? response.number("settle_ms", slowest_ms, 20'000) : settle_per_response * slowest_ms;
    return electrical;
}

}  // namespace lcdqc
