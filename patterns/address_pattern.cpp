#include "patterns/address_pattern.hpp"

#include <algorithm>
#include <random>
#include <vector>

namespace lcdqc {
namespace {

// The standard fixes this engine's output, unlike that of its distributions: every build draws the same picture.
using Dice = std::mt19937;

/// For each entry of a table, a value below `choices` that no entry one address bit away has.
/// Entries that are neighbours differ too.
std::vector<std::vector<unsigned>> distinct_table(int rows, int columns, unsigned choices, Dice& dice) {
    std::vector table(rows, std::vector<unsigned>(columns));
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column) {
            std::vector<unsigned> taken;
            for (int bit = 1; bit <= std::max(row, column); bit *= 2) {
                if ((row & bit) != 0) {
                    taken.push_back(table[row ^ bit][column]);
                }
                if ((column & bit) != 0) {
                    taken.push_back(table[row][column ^ bit]);
                }
            }
            if (column > 0) {
                taken.push_back(table[row][column - 1]);
            }
            auto value = static_cast<unsigned>(dice() % choices);
            for (unsigned tries = 1; tries < choices && std::ranges::count(taken, value) > 0; ++tries) {
                value = (value + 1) % choices;
            }
            table[row][column] = value;
        }
    }
    return table;
}

/// Display memory is bytes of eight dot rows, addressed by page and column.
Bitmap graphic_pattern(const Glass& glass, Dice& dice) {
    constexpr int page_rows = 8;
    const auto bytes = distinct_table((glass.rows() + page_rows - 1) / page_rows, glass.columns(), 256, dice);
    return Bitmap::draw(glass.rows(), glass.columns(), [&](int row, int column) {
        return (bytes[row / page_rows][column] >> (row % page_rows) & 1U) * (glass.levels - 1);
    });
}

/// Glyph memory is addressed by glyph and dot row, display memory by line and cell.
Bitmap character_pattern(const Glass& glass, Dice& dice) {
    const int width = glass.x.dots_per_cell;
    const int height = glass.y.dots_per_cell;
    const auto glyphs = distinct_table(max_glyphs, height, 1U << width, dice);
    const auto cells = distinct_table(glass.y.cells, glass.x.cells, max_glyphs, dice);
    return Bitmap::draw(glass.rows(), glass.columns(), [&](int row, int column) {
        const unsigned glyph_row = glyphs[cells[row / height][column / width]][row % height];
        return (glyph_row >> (column % width) & 1U) * (glass.levels - 1);
    });
}

}  // namespace

Bitmap address_pattern(const Glass& glass) {
    Dice dice;
    return glass.is_character() ? character_pattern(glass, dice) : graphic_pattern(glass, dice);
}

}  // namespace lcdqc
