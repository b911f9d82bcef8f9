#include "reports/sheets/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <stdexcept>

#include "inspection/sampling/spelling.hpp"
#include "reports/sheets/grid.hpp"

namespace lcdqc::reports {
namespace {

constexpr int max_rows_above_header = 100;
constexpr std::size_t max_rows = 1'000'000;
constexpr std::size_t max_lines = 3'000'000;  // A spreadsheet may save every one of its empty rows, twice.
constexpr std::size_t max_heading_bytes = 200;
constexpr std::size_t first_pass_rows = 20'000;
constexpr std::size_t first_pass_bytes = 10'000'000;
constexpr int absent = -1;

/// "Serial No." and "serial_no" are one heading.
std::string bare(std::string_view heading) {
    auto text = code_points(key_of(heading.substr(0, max_heading_bytes)));
    std::erase_if(text, [](char32_t point) {
        return std::u32string_view(U" _-./#:*()\u00A0\u3000：（）").find(point) != std::u32string_view::npos;
    });
    return to_utf8(text);
}

/// The cells that have the column's most preferred heading, alone or in two languages at once: "序號 Serial".
std::vector<int> places_of(const SheetColumn& column, const std::vector<std::string>& texts) {
    std::vector<std::string> headings(column.headings.size());
    std::ranges::transform(column.headings, headings.begin(), bare);
    std::vector<int> places;
    for (auto heading = headings.begin(); heading != headings.end() && places.empty(); ++heading) {
        for (int place = 0; const auto& text : texts) {
            if (text == *heading ||
                (text.starts_with(*heading) && std::ranges::count(headings, text.substr(heading->size())) > 0)) {
                places.push_back(place);
            }
            ++place;
        }
    }
    return places;
}

/// People keep a serial's leading zeros from a spreadsheet by writing ="007" or '007.
std::string unguarded(const std::string& cell) {
    auto text = tidy(cell);
    if (text.size() > 2 && text.starts_with("=\"") && text.ends_with('"')) {
        return tidy(text.substr(2, text.size() - 3));
    }
    const bool guarded = text.size() > 1 && text[0] == '\'' && text.find_first_of("0123456789=+-@") == 1;
    return guarded ? text.substr(1) : text;
}

/// How much a file holds. A first pass stops keeping the rows of a long one, so that one past a limit is refused in
/// little memory.
struct Extent {
    bool keeps_all = false;
    std::size_t lines = 0;
    std::size_t rows = 0;
    std::size_t bytes = 0;

    [[nodiscard]] bool all_kept() const { return keeps_all || (rows <= first_pass_rows && bytes <= first_pass_bytes); }

    void refuse_if_past_a_limit() const {
        if (rows > max_rows || lines > max_lines) {
            throw std::invalid_argument(fmt::format("it has over {} rows", max_rows));
        }
        if (bytes > max_sheet_bytes) {
            throw std::invalid_argument(fmt::format("it holds over {} MB of text", max_sheet_bytes / 1'000'000));
        }
    }
};

/// Looks for the header in one worksheet, or one reading of a text, and keeps the rows below it.
class Reading {
public:
    Reading(const std::vector<SheetColumn>& columns, Extent& extent) : columns_(columns), extent_(extent) {}

    bool take(int number, const std::vector<std::string>& cells) {
        if (!found_header()) {
            try_header(number, cells);
            return found_header() || std::max(number, ++tries_) < max_rows_above_header;
        }
        ++extent_.lines;
        for (const int place : places_) {
            extent_.bytes += place != absent && place < std::ssize(cells) ? cells[place].size() : 0;
        }
        auto row = cells.empty() ? cells : pick(cells);
        if (!std::ranges::all_of(row, &std::string::empty) && row != header_) {
            ++extent_.rows;
            if (extent_.all_kept()) {
                rows.push_back({number, std::move(row)});
            }
        }
        extent_.refuse_if_past_a_limit();
        return true;
    }

    [[nodiscard]] bool found_header() const { return !places_.empty(); }

    std::vector<SheetRow> rows;
    int columns_found = 0;  ///< In the header, or in the row most like one.
    std::string lacking;

private:
    [[nodiscard]] std::vector<std::string> pick(const std::vector<std::string>& cells) const {
        std::vector<std::string> row;
        row.reserve(places_.size());
        for (const int place : places_) {
            row.push_back(place != absent && place < std::ssize(cells) ? unguarded(cells[place]) : "");
        }
        return row;
    }

    void try_header(int number, const std::vector<std::string>& cells) {
        std::vector<std::string> texts(cells.size());
        std::ranges::transform(cells, texts.begin(), bare);
        std::vector<int> places;
        std::string missing;
        std::string doubled;
        for (const auto& column : columns_) {
            const auto fits = places_of(column, texts);
            const auto count = fits.size();
            places.push_back(count == 0 ? absent : fits.front());
            missing = count == 0 && column.required && missing.empty() ? column.headings.front() : missing;
            doubled = count > 1 ? column.headings.front() : doubled;
        }
        if (const auto found = std::ssize(places) - std::ranges::count(places, absent);
            missing.empty() || found > columns_found || lacking.empty()) {
            columns_found = static_cast<int>(found);
            lacking = missing;
        }
        if (missing.empty() && !doubled.empty()) {
            throw std::invalid_argument(fmt::format("row {} has two columns for \"{}\"", number, doubled));
        }
        if (missing.empty()) {
            places_ = places;
            header_ = pick(cells);
        }
    }

    const std::vector<SheetColumn>& columns_;
    Extent& extent_;
    int tries_ = 0;
    std::vector<int> places_;
    std::vector<std::string> header_;
};

RowTaker taker_for(Reading& reading) {
    return [&reading](int number, const auto& cells) { return reading.take(number, cells); };
}

/// The delimiter is the one under which the header makes most sense.
Reading read_text(const SheetFile& file, const std::vector<SheetColumn>& columns, Extent& extent) {
    const auto text = decode_text(file.bytes, file.encoding);
    std::pair<bool, int> best{false, -1};
    char delimiter = ',';
    for (const char candidate : {',', ';', '\t', '|'}) {
        Reading trial(columns, extent);
        try {
            read_csv(text, candidate,
                     [&](int number, const auto& cells) { return trial.take(number, cells) && !trial.found_header(); });
        } catch (const std::invalid_argument&) {
            // Quotes do not pair up under the wrong delimiter. Under the right one, the reading below says what is
            // wrong.
        }
        if (const std::pair merit{trial.found_header(), trial.columns_found}; merit > best) {
            best = merit;
            delimiter = candidate;
        }
    }
    Reading reading(columns, extent);
    read_csv(text, delimiter, taker_for(reading));
    return reading;
}

Reading read_workbook(const SheetFile& file, const std::vector<SheetColumn>& columns, Extent& extent) {
    std::deque<Reading> worksheets;
    read_xlsx(file.bytes, [&] { return taker_for(worksheets.emplace_back(columns, extent)); });
    if (std::ranges::count_if(worksheets, [](const Reading& one) { return !one.rows.empty(); }) > 1) {
        throw std::invalid_argument("several of its worksheets have these columns; save the one that is meant");
    }
    worksheets.emplace_back(columns, extent);
    return std::move(*std::ranges::max_element(worksheets, {}, [](const Reading& one) {
        return std::tuple(!one.rows.empty(), one.found_header(), one.columns_found);
    }));
}

std::vector<SheetRow> rows_of(const SheetFile& file, const std::vector<SheetColumn>& columns) {
    if (file.bytes.size() > max_sheet_bytes) {
        throw std::invalid_argument(fmt::format("it is over the limit of {} MB", max_sheet_bytes / 1'000'000));
    }
    if (file.bytes.starts_with("\xD0\xCF\x11\xE0")) {
        throw std::invalid_argument("it is an old .xls file, or has a password; save it as XLSX or CSV");
    }
    const auto read = file.bytes.starts_with("PK\x03\x04") ? read_workbook : read_text;
    Extent first;
    Extent second{.keeps_all = true};
    auto glance = read(file, columns, first);
    auto reading = first.all_kept() ? std::move(glance) : read(file, columns, second);
    if (!reading.found_header()) {
        throw std::invalid_argument(
            fmt::format("it has no header with the column \"{}\"",
                        reading.lacking.empty() ? columns.front().headings.front() : reading.lacking));
    }
    if (reading.rows.empty()) {
        throw std::invalid_argument("it has no rows under its header");
    }
    return std::move(reading.rows);
}

}  // namespace

std::vector<SheetRow> read_sheet(const SheetFile& file, const std::vector<SheetColumn>& columns) {
    try {
        return rows_of(file, columns);
    } catch (const std::invalid_argument& refusal) {
        throw std::invalid_argument(fmt::format("{}: {}", file.name, refusal.what()));
    }
}

}  // namespace lcdqc::reports
