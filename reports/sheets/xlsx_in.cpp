#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <climits>
#include <cmath>
#include <map>
#include <stdexcept>

#include "inspection/lots/dates.hpp"
#include "reports/sheets/grid.hpp"
#include "reports/sheets/sheet.hpp"
#include "reports/sheets/xml_package.hpp"

namespace lcdqc::reports {
namespace {

using namespace std::chrono;

constexpr double max_exact_integer = 1e15;  // A spreadsheet keeps 15 digits.
constexpr double max_day_number = 200'000;
constexpr std::size_t max_worksheets = 200;
constexpr std::size_t max_links = 10'000;
constexpr std::size_t max_strings = 5'000'000;
constexpr std::size_t max_styles = 65'536;     // As many as Excel allows,
constexpr std::size_t max_format_bytes = 255;  // and as long.
constexpr std::size_t max_shown_bytes = 200'000'000;

void require_at_most(std::size_t count, std::size_t most, std::string_view what) {
    if (count > most) {
        throw std::invalid_argument(fmt::format("it has over {} {}", most, what));
    }
}

int whole(std::string_view digits, int otherwise) {
    std::from_chars(digits.data(), digits.data() + digits.size(), otherwise);
    return otherwise;
}

/// How a cell shows its number, as far as that changes what it says.
struct NumberFormat {
    bool is_date = false;
    std::string before;  ///< As in "SN"0000.
    int digits = 0;
};

NumberFormat parse_format(std::string_view code) {
    NumberFormat format;
    std::string symbols;
    for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
        if (code[at] == '"' || code[at] == '[') {
            const auto end = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
            format.before += code[at] == '"' && symbols.empty() ? code.substr(at + 1, end - at - 1) : "";
            at = end;
        } else if (code[at] == '\\') {
            ++at;
            format.before += symbols.empty() ? code.substr(at, 1) : "";
        } else {
            symbols += code[at];
        }
    }
    format.is_date = symbols.find_first_of("yYdD") != std::string::npos;
    format.digits = symbols.find_first_not_of('0') == std::string::npos ? static_cast<int>(symbols.size()) : 0;
    return format;
}

/// 14 to 17 and 22 are dates everywhere; the others in East Asian locales.
bool is_built_in_date(int id) {
    return (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58);
}

class Workbook {
public:
    explicit Workbook(std::string_view bytes) : package_(bytes) {
        std::map<std::string, std::string, std::less<>> parts;
        package_.read("xl/_rels/workbook.xml.rels", {[&](auto /*name*/, const Attributes& link) {
                          const std::string target(link["Target"].substr(0, UCHAR_MAX));
                          parts[std::string(link["Id"].substr(0, UCHAR_MAX))] =
                              target.starts_with('/') ? target.substr(1) : "xl/" + target;
                          require_at_most(parts.size(), max_links, "parts");
                      }});
        const auto start = [&](std::string_view name, const Attributes& attributes) {
            if (name == "workbookPr" && (attributes["date1904"] == "1" || attributes["date1904"] == "true")) {
                day_zero_ = 1904y / January / 1;
            } else if (name == "sheet" && !attributes["state"].ends_with("idden")) {
                worksheets.push_back(parts[std::string(attributes["id"].substr(0, UCHAR_MAX))]);
                require_at_most(worksheets.size(), max_worksheets, "worksheets");
            }
        };
        if (!package_.read("xl/workbook.xml", {start})) {
            throw std::invalid_argument("it is not an XLSX workbook; save it as XLSX or CSV");
        }
        read_strings();
        read_styles();
    }

    void read_worksheet(const std::string& part, const RowTaker& take) {
        std::vector<std::string> cells;
        int row = 0;
        std::size_t column = 0;
        std::string type;
        std::size_t style = 0;
        const auto start = [&](std::string_view name, const Attributes& attributes) {
            note_phonetic(name, true);
            if (name == "row") {
                row = std::min(whole(attributes["r"], row + 1), INT_MAX - 1);
                cells.clear();
                column = 0;
            } else if (name == "c") {
                column = column_of(attributes["r"], column + 1);
                type = attributes["t"];
                style = whole(attributes["s"], 0);
            }
        };
        const auto end = [&](std::string_view name, const std::string& text) {
            note_phonetic(name, false);
            if ((name == "v" || (name == "t" && !phonetic_)) && column >= 1 && column <= max_sheet_columns) {
                cells.resize(std::max(cells.size(), column));
                auto& cell = cells[column - 1] += name == "t" ? text : shown(text, type, style);
                // One shared text may stand in any number of cells.
                require_at_most(cell.size(), max_cell_bytes, "bytes in one cell");
                require_at_most(shown_bytes_ += cell.size(), max_shown_bytes, "bytes in its cells");
            }
            return name != "row" || take(row, cells);
        };
        if (!package_.read(part, {start, end})) {
            throw std::invalid_argument("the workbook lacks one of its worksheets");
        }
    }

    std::vector<std::string> worksheets;

private:
    /// "AB12" is in column 28.
    static std::size_t column_of(std::string_view reference, std::size_t otherwise) {
        std::size_t column = 0;
        for (const char letter : reference.substr(0, reference.find_first_of("0123456789"))) {
            column = column * 26 + (letter - 'A' + 1);
        }
        return column > 0 ? column : otherwise;
    }

    /// East Asian text may carry its pronunciation, which is no part of it.
    void note_phonetic(std::string_view name, bool inside) { phonetic_ = name == "rPh" ? inside : phonetic_; }

    void read_strings() {
        package_.read("xl/sharedStrings.xml",
                      {[&](auto name, const auto& /*attributes*/) { note_phonetic(name, true); },
                       [&](std::string_view name, const std::string& text) {
                           note_phonetic(name, false);
                           if (name == "t" && !phonetic_) {
                               require_at_most((strings_ += text).size(), max_sheet_bytes, "bytes of text");
                           } else if (name == "si") {
                               string_ends_.push_back(static_cast<std::uint32_t>(strings_.size()));
                               require_at_most(string_ends_.size(), max_strings, "different texts");
                           }
                           return true;
                       }});
    }

    void read_styles() {
        std::map<int, NumberFormat> custom;
        bool of_cells = false;
        const auto start = [&](std::string_view name, const Attributes& attributes) {
            const int id = whole(attributes["numFmtId"], 0);
            of_cells = of_cells || name == "cellXfs";
            if (name == "numFmt") {
                custom[id] = parse_format(attributes["formatCode"].substr(0, max_format_bytes));
            } else if (name == "xf" && of_cells) {
                styles_.push_back(custom.contains(id) ? custom[id] : NumberFormat{.is_date = is_built_in_date(id)});
            }
            require_at_most(std::max(custom.size(), styles_.size()), max_styles, "cell formats");
        };
        package_.read("xl/styles.xml", {start, [](auto name, const auto& /*text*/) { return name != "cellXfs"; }});
    }

    [[nodiscard]] std::string shown(const std::string& value, std::string_view type, std::size_t style) const {
        if (type == "s") {
            const auto index = static_cast<std::size_t>(whole(value, -1));
            if (index >= string_ends_.size()) {
                throw std::invalid_argument("the workbook lacks the text of one of its cells");
            }
            const std::size_t begin = index > 0 ? string_ends_[index - 1] : 0;
            return strings_.substr(begin, string_ends_[index] - begin);
        }
        if (type == "b") {
            return value == "1" ? "TRUE" : "FALSE";
        }
        double number = 0;
        if ((!type.empty() && type != "n") ||
            std::from_chars(value.data(), value.data() + value.size(), number).ec != std::errc{}) {
            return value;
        }
        const auto format = style < styles_.size() ? styles_[style] : NumberFormat{};
        if (format.is_date && number >= 1 && number < max_day_number) {
            return lots::date_text(day_zero_ + days(static_cast<int>(number)));
        }
        if (number == std::floor(number) && std::abs(number) < max_exact_integer) {
            return fmt::format("{}{:0{}}", format.before, static_cast<long long>(number), std::max(format.digits, 1));
        }
        return fmt::format("{:.15G}", number);
    }

    XmlPackage package_;
    sys_days day_zero_ = 1899y / December / 30;
    std::string strings_;  ///< End to end.
    std::vector<std::uint32_t> string_ends_;
    std::size_t shown_bytes_ = 0;
    std::vector<NumberFormat> styles_;
    bool phonetic_ = false;
};

}  // namespace

void read_xlsx(std::string_view bytes, const std::function<RowTaker()>& next_worksheet) {
    Workbook workbook(bytes);
    for (const auto& part : workbook.worksheets) {
        workbook.read_worksheet(part, next_worksheet());
    }
}

}  // namespace lcdqc::reports
