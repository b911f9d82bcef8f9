#pragma once

#include <unordered_map>

#include "inspection/sampling/spelling.hpp"
#include "reports/sheets/lot_sheets.hpp"

// The columns and cells that several kinds of sheet have. For the sources of this folder.
namespace lcdqc::reports {

SheetColumn serial_column();
SheetColumn result_column();
SheetColumn item_column();
SheetColumn note_column();

/// Tidied, in lower case and at normal width: a Chinese keyboard types ＯＫ and ８.
std::string plain_key(std::string_view cell);

/// Whether a plain key is blank, a dash or the like.
bool says_nothing(const std::string& key);

std::string serial_of(const std::string& cell);

/// "8", "#08", "8.0", "1, 3" or "frame".
std::vector<std::string> items_of(const std::string& cell);

/// Refuses a name that an earlier row has.
class Repeats {
public:
    void note(const std::string& name, int row, std::string_view what);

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

}  // namespace lcdqc::reports
