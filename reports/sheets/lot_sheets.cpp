#include "reports/sheets/lot_sheets.hpp"

#include <fmt/format.h>

#include <charconv>

#include "reports/sheets/cells.hpp"

namespace lcdqc::reports {
namespace {

/// Also 1,200 and 1 200, and 480.0 from a program that has only reals.
std::optional<int> count_of(const std::string& cell, std::string_view what) {
    auto text = plain_key(cell);
    if (says_nothing(text)) {
        return std::nullopt;
    }
    const auto mark = text.find_last_of(".,");
    if (mark != std::string::npos && text.size() - mark != 4 &&
        text.find_first_not_of('0', mark + 1) == std::string::npos) {
        text.erase(mark);
    }
    for (auto at = std::ssize(text) - 4; at > 0 && std::string_view(", '").find(text[at]) != std::string_view::npos;
         at -= 4) {
        text.erase(at, 1);
    }
    int count = -1;
    if (std::from_chars(text.data(), text.data() + text.size(), count).ptr != text.data() + text.size() || count < 0) {
        throw std::invalid_argument(fmt::format("{} \"{}\" is not a plain whole number", what, cell));
    }
    return count;
}

int size_of(const std::string& cell) {
    const auto size = count_of(cell, "the size");
    return size ? *size : throw std::invalid_argument("the size is missing");
}

}  // namespace

std::vector<ResultRow> read_results(const SheetFile& file) {
    const std::vector columns{serial_column(), result_column(), item_column(), note_column()};
    Repeats repeats;
    return read_rows(file, columns, [&](const SheetRow& row) {
        ResultRow result{row.number, serial_of(row.cells[0]), items_of(row.cells[2]),
                         optional_text(row.cells[3], "the note")};
        repeats.note(result.serial, row.number, "the serial");
        if (is_pass(row.cells[1]) != result.items.empty()) {
            throw std::invalid_argument(result.items.empty()
                                            ? "a fail needs the number of the item that it failed"
                                            : fmt::format("it passes, yet names the item {}", row.cells[2]));
        }
        return result;
    });
}

std::vector<std::string> read_serials(const SheetFile& file) {
    Repeats repeats;
    return read_rows(file, {serial_column()}, [&](const SheetRow& row) {
        auto serial = serial_of(row.cells[0]);
        repeats.note(serial, row.number, "the serial");
        return serial;
    });
}

std::vector<PastLot> read_past_lots(const SheetFile& file) {
    const std::vector<SheetColumn> columns{
        {{"lot", "lot no", "lot number", "batch", "批號", "批号"}},
        {{"module", "model", "part", "part no", "型號", "型号", "料號", "料号"}},
        {{"supplier", "vendor", "供應商", "供应商", "廠商", "厂商"}, false},
        {{"order", "po", "訂單", "订单"}, false},
        {{"date", "lot date", "日期", "進料日期", "进料日期"}},
        {{"size", "lot size", "quantity", "qty", "批量", "數量", "数量"}},
        result_column(),
        {{"inspected", "sample", "sample size", "檢驗數", "检验数", "抽樣數", "抽样数"}, false},
        {{"major", "majors", "主要缺點", "主要缺点", "主缺"}, false},
        {{"minor", "minors", "次要缺點", "次要缺点", "次缺"}, false}};
    Repeats repeats;
    return read_rows(file, columns, [&](const SheetRow& row) {
        const auto& cells = row.cells;
        repeats.note(required_text(cells[0], "the lot"), row.number, "the lot");
        return PastLot{.row = row.number,
                       .lot = cells[0],
                       .module = required_text(cells[1], "the module"),
                       .supplier = optional_text(cells[2], "the supplier"),
                       .order = optional_text(cells[3], "the order"),
                       .date = lots::parse_date(cells[4], "the date"),
                       .size = size_of(cells[5]),
                       .accepted = is_pass(cells[6]),
                       .inspected = count_of(cells[7], "the number inspected"),
                       .majors = count_of(cells[8], "the number of majors"),
                       .minors = count_of(cells[9], "the number of minors")};
    });
}

}  // namespace lcdqc::reports
