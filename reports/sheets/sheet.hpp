#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lcdqc::reports {

inline constexpr std::size_t max_sheet_bytes = 50'000'000;

/// A CSV or XLSX file as someone saved it.
struct SheetFile {
    std::string name;  ///< For messages.
    std::string bytes;
    std::string encoding;  ///< Empty to tell it from the bytes.
};

struct SheetColumn {
    /// What its heading may say, whatever the case, spacing and punctuation. Earlier ones are preferred.
    std::vector<std::string> headings;
    bool required = true;
};

struct SheetRow {
    int number = 0;                  ///< As a spreadsheet shows it.
    std::vector<std::string> cells;  ///< Tidied; one for each column asked for.
};

/// The rows under the header, wherever that is, without empty ones. Throws std::invalid_argument, naming the file.
std::vector<SheetRow> read_sheet(const SheetFile& file, const std::vector<SheetColumn>& columns);

}  // namespace lcdqc::reports
