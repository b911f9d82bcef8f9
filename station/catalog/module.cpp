#include "station/catalog/module.hpp"

#include <fmt/format.h>

#include "station/catalog/electrical_tables.hpp"
#include "station/catalog/toml_table.hpp"

namespace lcdqc {
namespace {

constexpr int max_dots = 1024;
constexpr int max_cell_dots = 16;
constexpr double min_mm = 0.05;
constexpr double max_mm = 500;

Axis read_axis(const TomlTable& table) {
    Axis axis{.dots_per_cell = table.whole_number("dots", 2, table.has("cells") ? max_cell_dots : max_dots),
              .dot_size_mm = table.number("dot_size_mm", min_mm, max_mm),
              .dot_pitch_mm = table.number("dot_pitch_mm", min_mm, max_mm),
              .view_mm = table.number("view_mm", min_mm, max_mm)};
    if (axis.dot_pitch_mm < axis.dot_size_mm) {
        table.refuse("dot_pitch_mm", "is less than the dot's size");
    }
    if (table.has("cells")) {
        axis.cells = table.whole_number("cells", 1, max_dots / axis.dots_per_cell);
        axis.cell_pitch_mm = table.number("cell_pitch_mm", min_mm, max_mm);
        if (axis.cell_pitch_mm < axis.cell_size_mm()) {
            table.refuse("cell_pitch_mm", fmt::format("is less than the cell's {:.2f} mm", axis.cell_size_mm()));
        }
    }
    if (axis.margin_mm() <= 0) {
        table.refuse("view_mm", fmt::format("leaves no room round the dots' {:.2f} mm", axis.active_mm()));
    }
    return axis;
}

Glass read_glass(const TomlTable& table) {
    return {.x = read_axis(table.table("across")),
            .y = read_axis(table.table("down")),
            .levels = table.has("levels") ? table.whole_number("levels", 2, 10) : 2,
            .polarity = table.choice<Polarity>(
                "polarity",
                {{"positive", Polarity::positive}, {"negative", Polarity::negative}, {"either", Polarity::either}}),
            .backlight = table.choice<Backlight>(
                "backlight",
                {{"none", Backlight::none}, {"own-pins", Backlight::own_pins}, {"with-power", Backlight::with_power}})};
}

}  // namespace

Module parse_module(std::string_view toml, const std::string& file) {
    const auto root = TomlTable::parse(toml, file);
    const auto head = root.table("module");
    Module module{.model = head.text("model"),
                  .aliases = head.has("aliases") ? head.texts("aliases") : std::vector<std::string>{},
                  .maker = head.has("maker") ? head.text("maker") : "",
                  .description = head.has("description") ? head.text("description") : "",
                  .standard = head.text("standard"),
                  .glass = read_glass(root.table("glass"))};
    if (module.model.empty()) {
        head.refuse("model", "is blank");
    }
    if (root.has("packing")) {
        const auto packing = root.table("packing");
        module.packing = {.units_per_tray = packing.whole_number("units_per_tray", 1, 10'000),
                          .trays_per_carton = packing.whole_number("trays_per_carton", 1, 10'000)};
    }
    if (root.has("controller")) {
        module.electrical = read_electrical(root, module.glass);
    }
    root.refuse_unread_keys();
    return module;
}

}  // namespace lcdqc
