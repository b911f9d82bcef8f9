#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

/// The formats of a sheet. All throw std::invalid_argument.
namespace lcdqc::reports {

inline constexpr std::size_t max_sheet_columns = 200;   // Cells further right are ignored.
inline constexpr std::size_t max_cell_bytes = 200'000;  // A spreadsheet's cell holds 32,767 characters at most.

/// Told each row's number and cells. Returns whether to go on.
using RowTaker = std::function<bool(int, const std::vector<std::string>&)>;

/// As UTF-8, from UTF-8, UTF-16, Big5, GBK, Shift-JIS, EUC-KR or Windows-1252, or from the named encoding.
std::string decode_text(std::string_view bytes, const std::string& encoding);

void read_csv(std::string_view text, char delimiter, const RowTaker& take);

/// Asks for a taker for each visible worksheet. Numbers come as the cell shows them, and dates as 2026-03-04.
void read_xlsx(std::string_view bytes, const std::function<RowTaker()>& next_worksheet);

}  // namespace lcdqc::reports
