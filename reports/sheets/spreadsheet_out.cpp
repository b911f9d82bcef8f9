#include <unistd.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <memory>
#include <sstream>

#include "reports/document.hpp"

namespace lcdqc::reports {
namespace {

constexpr std::size_t max_sheet_name = 31;
constexpr double max_column_width = 70;

std::string csv_field(const Cell& cell) {
    if (cell.number) {
        return cell.text;
    }
    // A spreadsheet would run text that starts like a formula, quoted or not.
    auto text = cell.text.find_first_of("=+-@\t\r") == 0 ? "'" + cell.text : cell.text;
    if (text.find_first_of(",;\"\t\r\n") == std::string::npos) {
        return text;
    }
    std::ostringstream field;
    field << std::quoted(text, '"', '"');
    return field.str();
}

std::string csv_line(const std::vector<Cell>& cells) {
    std::string line;
    for (const auto& cell : cells) {
        line += (&cell == cells.data() ? "" : ",") + csv_field(cell);
    }
    return line + "\r\n";
}

std::vector<Cell> header_of(const Table& table) {
    std::vector<Cell> titles;
    titles.reserve(table.columns.size());
    for (const auto& column : table.columns) {
        titles.emplace_back(column.title);
    }
    return titles;
}

void check(lxw_error error) {
    if (error != LXW_NO_ERROR) {
        throw std::runtime_error(std::string("cannot write the workbook: ") + lxw_strerror(error));
    }
}

double width_of(const std::string& text) {
    double width = 2;
    for (const char32_t point : code_points(text)) {
        width += point >= U'\u2E80' ? 2 : 1.1;
    }
    return std::min(width, max_column_width);
}

void fill_sheet(lxw_worksheet* sheet, const Table& table, const Letterhead& letterhead, lxw_format* bold) {
    lxw_row_t row = 0;
    if (letterhead.simulated) {
        check(worksheet_write_string(sheet, row++, 0, simulated_notice(letterhead.language).c_str(), bold));
        check(worksheet_set_header(sheet, "&CSIMULATED"));
    }
    std::vector<double> widths(table.columns.size());
    const auto write = [&](const std::vector<Cell>& cells, lxw_format* format) {
        for (lxw_col_t column = 0; const auto& cell : cells) {
            check(cell.number ? worksheet_write_number(sheet, row, column, *cell.number, format)
                              : worksheet_write_string(sheet, row, column, cell.text.c_str(), format));
            widths.at(column) = std::max(widths.at(column), width_of(cell.text));
            ++column;
        }
        ++row;
    };
    write(header_of(table), bold);
    worksheet_freeze_panes(sheet, row, 0);
    for (const auto& cells : table.rows) {
        write(cells, nullptr);
    }
    for (lxw_col_t column = 0; const double width : widths) {
        check(worksheet_set_column(sheet, column, column, width, nullptr));
        ++column;
    }
}

/// This libxlsxwriter writes only to a named file.
struct ScratchFile {
    std::string name = std::filesystem::temp_directory_path() / "lcdqc-XXXXXX";
    int descriptor = mkstemp(name.data());

    ~ScratchFile() {
        close(descriptor);
        unlink(name.c_str());
    }
};

}  // namespace

std::string to_csv(const Document& document) {
    // Excel takes a file without the mark for the local code page.
    std::string text = "\xEF\xBB\xBF";
    if (document.letterhead.simulated) {
        text += csv_line({simulated_notice(document.letterhead.language)});
    }
    for (const auto& [title, table] : tables_of(document)) {
        text += csv_line({title}) + csv_line(header_of(table));
        for (const auto& row : table.rows) {
            text += csv_line(row);
        }
        text += "\r\n";
    }
    return text;
}

std::string to_xlsx(const Document& document) {
    const ScratchFile file;
    std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> workbook(workbook_new(file.name.c_str()), lxw_workbook_free);
    auto* bold = workbook_add_format(workbook.get());
    format_set_bold(bold);
    for (const auto& [title, table] : tables_of(document)) {
        const auto name = to_utf8(code_points(title).substr(0, max_sheet_name));
        check(workbook_validate_sheet_name(workbook.get(), name.c_str()));
        fill_sheet(workbook_add_worksheet(workbook.get(), name.c_str()), table, document.letterhead, bold);
    }
    check(workbook_close(workbook.release()));
    std::ostringstream bytes;
    bytes << std::ifstream(file.name, std::ios::binary).rdbuf();
    return bytes.str();
}

}  // namespace lcdqc::reports
