#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lcdqc {

/// One drive level for each dot, 0 being off. A character module's gaps are left out.
class Bitmap {
public:
    Bitmap() = default;
    Bitmap(int rows, int columns, int level = 0);

    /// One string for each row and one digit for each dot. Throws std::invalid_argument on any other shape.
    static Bitmap from_text(const std::vector<std::string>& rows);

    /// The bitmap whose dots are `level_at(row, column)`.
    template <typename LevelAt>
    static Bitmap draw(int rows, int columns, LevelAt level_at) {
        Bitmap bitmap(rows, columns);
        for (int row = 0; row < rows; ++row) {
            for (int column = 0; column < columns; ++column) {
                bitmap.set(row, column, level_at(row, column));
            }
        }
        return bitmap;
    }

    [[nodiscard]] int rows() const { return rows_; }
    [[nodiscard]] int columns() const { return columns_; }
    [[nodiscard]] int at(int row, int column) const { return levels_[index(row, column)]; }
    void set(int row, int column, int level) { levels_[index(row, column)] = static_cast<std::uint8_t>(level); }
    [[nodiscard]] std::vector<std::string> to_text() const;

    bool operator==(const Bitmap&) const = default;

private:
    [[nodiscard]] std::size_t index(int row, int column) const {
        return static_cast<std::size_t>(row) * columns_ + column;
    }

    int rows_ = 0;
    int columns_ = 0;
    std::vector<std::uint8_t> levels_;
};

}  // namespace lcdqc
