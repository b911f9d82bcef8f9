#include "patterns/bitmap.hpp"

#include <stdexcept>

namespace lcdqc {

Bitmap::Bitmap(int rows, int columns, int level)
    : rows_(rows),
      columns_(columns),
      levels_(static_cast<std::size_t>(rows) * columns, static_cast<std::uint8_t>(level)) {}

Bitmap Bitmap::from_text(const std::vector<std::string>& rows) {
    if (rows.empty() || rows.front().empty()) {
        throw std::invalid_argument("there are no dots");
    }
    const auto columns = rows.front().size();
    for (std::size_t row = 0; row < rows.size(); ++row) {
        const auto name = "dot row " + std::to_string(row + 1);
        if (rows[row].find_first_not_of("0123456789") != std::string::npos) {
            throw std::invalid_argument(name + " holds something other than digits");
        }
        if (rows[row].size() != columns) {
            throw std::invalid_argument(name + " has " + std::to_string(rows[row].size()) +
                                        " dots, but the first has " + std::to_string(columns));
        }
    }
    return draw(static_cast<int>(rows.size()), static_cast<int>(columns),
                [&](int row, int column) { return rows[row][column] - '0'; });
}

std::vector<std::string> Bitmap::to_text() const {
    std::vector<std::string> text(rows_, std::string(columns_, '0'));
    for (int row = 0; row < rows_; ++row) {
        for (int column = 0; column < columns_; ++column) {
            text[row][column] = static_cast<char>('0' + at(row, column));
        }
    }
    return text;
}

}  // namespace lcdqc
