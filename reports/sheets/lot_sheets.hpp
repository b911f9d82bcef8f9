#pragma once

#include <optional>
#include <stdexcept>

#include "inspection/lots/dates.hpp"
#include "reports/sheets/sheet.hpp"

/// The three kinds of sheet that the station takes. A bad row is refused by its number.
namespace lcdqc::reports {

/// Runs `step`, and puts the file and the row in front of any refusal.
template <typename Step>
auto at_row(const SheetFile& file, int row, Step step) {
    try {
        return step();
    } catch (const std::invalid_argument& refusal) {
        throw std::invalid_argument(file.name + ", row " + std::to_string(row) + ": " + refusal.what());
    }
}

struct ResultRow {
    int row = 0;
    std::string serial;
    std::vector<std::string> items;  ///< Empty for a pass.
    std::string note;
};

std::vector<ResultRow> read_results(const SheetFile& file);

/// A packing list, or the serials of a shipment. None is repeated.
std::vector<std::string> read_serials(const SheetFile& file);

struct PastLot {
    int row = 0;
    std::string lot;
    std::string module;
    std::string supplier;
    std::string order;
    lots::Date date;
    int size = 0;
    bool accepted = false;
    std::optional<int> inspected;
    std::optional<int> majors;
    std::optional<int> minors;
};

std::vector<PastLot> read_past_lots(const SheetFile& file);

/// Pass or fail, in any of the floor's words for them.
bool is_pass(std::string_view result);

}  // namespace lcdqc::reports
