#include "db/plant/batch.hpp"

#include <array>

#include "db/sql.hpp"

namespace lcdqc::db::plant {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t full_batch_bytes = 4 << 20;
constexpr int columns = 8;
constexpr int sequence_column = 1;
constexpr int type_column = 4;

/// The signature, no flags and no extension; and a row of -1 fields.
constexpr auto copy_header = "PGCOPY\n\xFF\r\n\0\0\0\0\0\0\0\0\0"sv;
constexpr auto copy_trailer = "\xFF\xFF"sv;

template <std::size_t bytes>
void add_big_endian(std::string& out, std::uint64_t number) {
    std::array<char, bytes> digits{};
    for (std::size_t at = bytes; at-- > 0; number >>= 8) {
        digits[at] = static_cast<char>(number);
    }
    out.append(digits.data(), bytes);
}

std::string_view text_at(const SQLite::Statement& row, int column) {
    const auto cell = row.getColumn(column);
    return {static_cast<const char*>(cell.getBlob()), static_cast<std::size_t>(cell.getBytes())};
}

}  // namespace

Batch batch_of(const Store& store, const std::string& chain, std::int64_t after, Batch spare) {
    Batch batch{std::move(spare.rows), after};
    batch.rows.assign(copy_header);
    batch.rows.reserve(2 * full_batch_bytes);
    SQLite::Statement row(store.connection(),
                          "SELECT station, sequence, at, actor, type, subject, body, hash FROM events "
                          "WHERE station = ? AND sequence > ? ORDER BY sequence");
    row.bind(1, chain);
    row.bind(2, after);
    while (row.executeStep()) {
        batch.last = row.getColumn(sequence_column).getInt64();
        add_big_endian<2>(batch.rows, columns);
        for (int column = 0; column < columns; ++column) {
            if (column == sequence_column) {
                add_big_endian<4>(batch.rows, sizeof batch.last);
                add_big_endian<sizeof batch.last>(batch.rows, batch.last);
            } else {
                const auto text = text_at(row, column);
                add_big_endian<4>(batch.rows, text.size());
                batch.rows += text;
            }
        }
        const auto type = text_at(row, type_column);
        if (type == "lot.handed-over" || (batch.rows.size() >= full_batch_bytes && type != "lot.opened")) {
            break;
        }
    }
    batch.rows += copy_trailer;
    return batch;
}

}  // namespace lcdqc::db::plant
