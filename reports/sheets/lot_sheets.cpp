#include "reports/sheets/lot_sheets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <unordered_map>

#include "inspection/sampling/spelling.hpp"

namespace lcdqc::reports {
namespace {

constexpr std::string_view digits = "0123456789";

// Beside a 序列號, a 序號 is only the row's number.
const SheetColumn serial_column{
    {"serial", "serial no", "serial number", "serials", "sn", "序列號", "序列号", "序號", "序号"}};
const SheetColumn result_column{
    {"result", "verdict", "decision", "結果", "结果", "判定", "檢驗結果", "检验结果", "判定結果", "判定结果"}};

bool is_among(const std::string& word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

/// A Chinese keyboard types ＯＫ and ８ at full width.
std::string plain_key(std::string_view cell) {
    auto text = code_points(cell);
    for (auto& point : text) {
        point = point >= U'！' && point <= U'～' ? point - U'！' + U'!' : point;
        point = point == U'、' ? U',' : point == U'\u00A0' || point == U'\u202F' ? U' ' : point;
    }
    return key_of(to_utf8(text));
}

bool says_nothing(const std::string& key) {
    return is_among(key, {"", "-", "--", "–", "—", "/", "n/a", "na", "none", "null", "無", "无"});
}

/// Such as 1.23457E+11: the digits that told one serial from the next are gone.
bool is_rounded(const std::string& key) {
    const auto exponent = key.find("e+");
    return exponent != std::string::npos && exponent > 0 && key.find_first_not_of("0123456789.,") == exponent &&
           key.find_first_not_of(digits, exponent + 2) == std::string::npos;
}

std::string serial_of(const std::string& cell) {
    auto serial = required_text(cell, "the serial");
    if (is_rounded(key_of(serial)) || is_among(serial, {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!"})) {
        throw std::invalid_argument(fmt::format(
            "the spreadsheet has turned the serial into \"{}\"; format its column as text and enter it again", serial));
    }
    return serial;
}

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

/// "8", "#08", "8.0", "1, 3" or "frame".
std::vector<std::string> items_of(const std::string& cell) {
    auto text = plain_key(cell);
    if (text.size() > 2 && (text.ends_with(",0") || text.ends_with(",00"))) {
        text.erase(text.rfind(','));
    }
    std::vector<std::string> items;
    for (std::size_t at = 0; !says_nothing(text) && at < text.size();) {
        const auto end = std::min(text.find_first_of(",;/& #", at), text.size());
        auto item = text.substr(at, end - at);
        if (item.find_first_not_of("0123456789.") == std::string::npos) {
            const auto point = item.find('.');
            if (point != std::string::npos && item.find_first_not_of('0', point + 1) == std::string::npos) {
                item.erase(point);
            }
            item.erase(0, item.find_first_not_of('0'));
        }
        if (!item.empty() && item != "item") {
            items.push_back(item);
        }
        at = end + 1;
    }
    return items;
}

/// Refuses a name that an earlier row has.
class Repeats {
public:
    void note(const std::string& name, int row, std::string_view what) {
        if (const auto [first, is_new] = rows_.emplace(key_of(name), row); !is_new) {
            throw std::invalid_argument(fmt::format("{} {} is repeated from row {}", what, name, first->second));
        }
    }

private:
    std::unordered_map<std::string, int> rows_;
};

template <typename Read>
auto read_rows(const SheetFile& file, const std::vector<SheetColumn>& columns, Read read) {
    std::vector<decltype(read(SheetRow{}))> values;
    for (const auto& row : read_sheet(file, columns)) {
        values.push_back(at_row(file, row.number, [&] { return read(row); }));
    }
    return values;
}

}  // namespace

bool is_pass(std::string_view result) {
    const auto word = plain_key(result);
    if (is_among(word, {"pass", "passed", "ok", "yes", "y", "true", "good", "accept", "accepted", "合格", "良品",
                        "通過", "通过", "允收", "是"})) {
        return true;
    }
    if (is_among(word, {"fail", "failed", "ng", "nok", "no", "n", "false", "bad", "reject", "rejected", "不合格",
                        "不良", "不良品", "不通過", "不通过", "拒收", "否"})) {
        return false;
    }
    throw std::invalid_argument(word.empty() ? "the result is blank"
                                             : fmt::format("the result \"{}\" is neither pass nor fail", tidy(result)));
}

std::vector<ResultRow> read_results(const SheetFile& file) {
    const std::vector<SheetColumn> columns{
        serial_column,
        result_column,
        {{"item", "item no", "item number", "items", "項目", "项目", "不良項目", "不良项目"}, false},
        {{"note", "notes", "remark", "remarks", "comment", "備註", "备注", "備注"}, false}};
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
    return read_rows(file, {serial_column}, [&](const SheetRow& row) {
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
        result_column,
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
