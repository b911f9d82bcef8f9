#include "reports/sheets/reference_sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "reports/sheets/cells.hpp"

namespace lcdqc::reports {
namespace {

using gauge::Quantity;

struct KnownColumn {
    Quantity quantity;
    const char* what;
    std::string_view unit;
    double least;  ///< These two catch micrometres, and a share where a percentage belongs.
    double most;
    std::vector<std::string> names;
};

const std::vector<KnownColumn>& known_columns() {
    static const std::vector<KnownColumn> columns{
        {Quantity::spot, "the spot's diameter", "mm", 0.001, 10, {"spot", "spot diameter", "點直徑", "点直径"}},
        {Quantity::bubble,
         "the bubble's diameter",
         "mm",
         0.001,
         10,
         {"bubble", "bubble diameter", "氣泡直徑", "气泡直径"}},
        {Quantity::line_length, "the line's length", "mm", 0.01, 200, {"line length", "length", "線長", "线长"}},
        {Quantity::line_width, "the line's width", "mm", 0.001, 2, {"line width", "width", "線寬", "线宽"}},
        {Quantity::contrast, "the contrast ratio", "", 1, 1000, {"contrast ratio", "contrast", "對比", "对比"}},
        {Quantity::uniformity,
         "the uniformity",
         "%",
         2,
         100,
         {"uniformity percent", "uniformity", "均勻度", "均匀度"}}};
    return columns;
}

/// "0.25", "0,25" or "0.25 mm". Nothing here runs to thousands, so a comma is the decimal mark.
std::optional<double> known_value(const std::string& cell, const KnownColumn& column) {
    auto text = plain_key(cell);
    if (says_nothing(text)) {
        return std::nullopt;
    }
    if (text.ends_with(column.unit)) {
        text = tidy(text.substr(0, text.size() - column.unit.size()));
    }
    std::ranges::replace(text, ',', '.');
    double value = -1;
    if (std::from_chars(text.data(), text.data() + text.size(), value).ptr != text.data() + text.size() ||
        !(value == 0 || (value >= column.least && value <= column.most))) {
        throw std::invalid_argument(tidy(fmt::format("{} \"{}\" is not a number from {:g} to {:g} {}", column.what,
                                                     cell, column.least, column.most, column.unit)));
    }
    return value > 0 ? std::optional(value) : std::nullopt;
}

int known_item(const std::string& cell, bool good) {
    const auto items = items_of(cell);
    if (items.empty()) {
        return 0;
    }
    if (good) {
        throw std::invalid_argument(fmt::format("it passes, yet names the item {}", cell));
    }
    const auto& text = items.front();
    int item = 0;
    if (items.size() > 1 ||
        std::from_chars(text.data(), text.data() + text.size(), item).ptr != text.data() + text.size() || item < 1) {
        throw std::invalid_argument(fmt::format("the item \"{}\" is not the number of one item", cell));
    }
    return item;
}

}  // namespace

std::vector<ReferenceRow> read_references(const SheetFile& file) {
    std::vector<SheetColumn> columns{serial_column(), result_column(), item_column(), note_column()};
    const auto first_known = columns.size();
    for (const auto& column : known_columns()) {
        auto& headings = columns.emplace_back(SheetColumn{column.names, false}).headings;
        for (const auto& name : column.names) {
            headings.insert(headings.end(),
                            {fmt::format("{} {}", name, column.unit), fmt::format("{}, {}", name, column.unit)});
        }
    }
    Repeats repeats;
    return read_rows(file, columns, [&](const SheetRow& row) {
        gauge::Reference unit{.serial = serial_of(row.cells[0]),
                              .good = is_pass(row.cells[1]),
                              .note = optional_text(row.cells[3], "the note")};
        repeats.note(unit.serial, row.number, "the serial");
        unit.item = known_item(row.cells[2], unit.good);
        for (auto cell = first_known; const auto& column : known_columns()) {
            if (const auto value = known_value(row.cells[cell++], column)) {
                unit.known[column.quantity] = *value;
            }
        }
        if (unit.known.contains(Quantity::line_length) != unit.known.contains(Quantity::line_width)) {
            throw std::invalid_argument("a line needs both its length and its width");
        }
        return ReferenceRow{row.number, std::move(unit)};
    });
}

}  // namespace lcdqc::reports
