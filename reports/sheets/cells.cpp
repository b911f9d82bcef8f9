#include "reports/sheets/cells.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace lcdqc::reports {
namespace {

constexpr std::string_view digits = "0123456789";

bool is_among(const std::string& word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

/// Such as 1.23457E+11: the digits that told one serial from the next are gone.
bool is_rounded(const std::string& key) {
    const auto exponent = key.find("e+");
    return exponent != std::string::npos && exponent > 0 && key.find_first_not_of("0123456789.,") == exponent &&
           key.find_first_not_of(digits, exponent + 2) == std::string::npos;
}

}  // namespace

SheetColumn serial_column() {
    // Beside a 序列號, a 序號 is only the row's number.
    return {{"serial", "serial no", "serial number", "serials", "sn", "序列號", "序列号", "序號", "序号"}};
}

SheetColumn result_column() {
    return {{"result", "verdict", "decision", "結果", "结果", "判定", "檢驗結果", "检验结果", "判定結果", "判定结果"}};
}

SheetColumn item_column() {
    return {{"item", "item no", "item number", "items", "項目", "项目", "不良項目", "不良项目"}, false};
}

SheetColumn note_column() {
    return {{"note", "notes", "remark", "remarks", "comment", "備註", "备注", "備注"}, false};
}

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

std::string serial_of(const std::string& cell) {
    auto serial = required_text(cell, "the serial");
    if (is_rounded(key_of(serial)) || is_among(serial, {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!"})) {
        throw std::invalid_argument(fmt::format(
            "the spreadsheet has turned the serial into \"{}\"; format its column as text and enter it again", serial));
    }
    return serial;
}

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

void Repeats::note(const std::string& name, int row, std::string_view what) {
    if (const auto [first, is_new] = rows_.emplace(key_of(name), row); !is_new) {
        throw std::invalid_argument(fmt::format("{} {} is repeated from row {}", what, name, first->second));
    }
}

}  // namespace lcdqc::reports
