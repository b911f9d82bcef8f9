#include <csv.h>
#include <fmt/format.h>

#include <exception>
#include <memory>
#include <stdexcept>

#include "reports/sheets/grid.hpp"

namespace lcdqc::reports {
namespace {

constexpr std::size_t block_bytes = 16'384;

struct Collector {
    const RowTaker& take;
    std::vector<std::string> cells;
    int rows = 0;
    bool after_carriage_return = false;
    bool stopped = false;
    std::exception_ptr failure;  ///< Kept until libcsv, which is C, has returned.
};

void on_cell(void* text, std::size_t size, void* state) {
    auto& cells = static_cast<Collector*>(state)->cells;
    if (cells.size() < max_sheet_columns) {
        cells.push_back(size > 0 ? std::string(static_cast<const char*>(text), size) : "");
    }
}

void on_line_end(int ending, void* state) {
    auto& collector = *static_cast<Collector*>(state);
    const bool same_line = collector.after_carriage_return && ending == '\n' && collector.cells.empty();
    collector.after_carriage_return = ending == '\r';
    try {
        collector.stopped = collector.stopped || (!same_line && !collector.take(++collector.rows, collector.cells));
    } catch (...) {
        collector.failure = std::current_exception();
        collector.stopped = true;
    }
    collector.cells.clear();
}

}  // namespace

void read_csv(std::string_view text, char delimiter, const RowTaker& take) {
    csv_parser parser{};
    csv_init(&parser, CSV_REPALL_NL);
    const std::unique_ptr<csv_parser, void (*)(csv_parser*)> owner(&parser, csv_free);
    csv_set_delim(&parser, delimiter);
    csv_set_blk_size(&parser, block_bytes);
    Collector collector{take};
    for (std::size_t at = 0; at < text.size() && !collector.stopped; at += block_bytes) {
        const auto block = text.substr(at, block_bytes);
        if (csv_parse(&parser, block.data(), block.size(), on_cell, on_line_end, &collector) != block.size()) {
            throw std::runtime_error(csv_strerror(csv_error(&parser)));
        }
        if (!collector.stopped && parser.entry_pos > max_cell_bytes) {
            throw std::invalid_argument(
                fmt::format("row {} opens a quotation mark that is never closed, or has a cell of over {} kB",
                            collector.rows + 1, max_cell_bytes / 1000));
        }
    }
    // An inch mark inside a note is ordinary, but a quote left open has swallowed every row after it.
    csv_set_opts(&parser, CSV_REPALL_NL | CSV_STRICT | CSV_STRICT_FINI);
    if (!collector.stopped && csv_fini(&parser, on_cell, on_line_end, &collector) != 0) {
        throw std::invalid_argument(
            fmt::format("row {} opens a quotation mark that is never closed", collector.rows + 1));
    }
    if (collector.failure) {
        std::rethrow_exception(collector.failure);
    }
}

}  // namespace lcdqc::reports
