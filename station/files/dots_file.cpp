#include "station/files/dots_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <sstream>
#include <stdexcept>

#include "station/files/text_file.hpp"

namespace lcdqc {
namespace {

/// What an editor, a spreadsheet or a copy from sequence.json leaves among the digits; the last two are the no-break
/// space and the end-of-file mark of DOS.
constexpr std::array<std::string_view, 10> fillers{" ", "\t", ",", ";", "|", "\"", "[", "]", "\xC2\xA0", "\x1A"};

constexpr std::size_t max_dots_each_way = 1024;

std::string without_fillers(std::string_view line) {
    std::string kept;
    while (!line.empty()) {
        const auto* filler = std::ranges::find_if(fillers, [&](auto text) { return line.starts_with(text); });
        if (filler == fillers.end()) {
            kept += line.front();
        }
        line.remove_prefix(filler == fillers.end() ? 1 : filler->size());
    }
    return kept;
}

}  // namespace

Bitmap read_dots_file(const std::filesystem::path& path) {
    return parse_dots(read_file(path, 4 * megabyte), path.string());
}

Bitmap parse_dots(const std::string& text, const std::string& name) {
    std::istringstream lines(to_plain_utf8(text));
    std::vector<std::string> rows;
    for (std::string line; std::getline(lines, line);) {
        if (auto row = without_fillers(line); !row.empty() && !row.starts_with('#')) {
            if (rows.size() == max_dots_each_way || row.size() > max_dots_each_way) {
                throw std::invalid_argument(fmt::format("{} has over {} rows or columns", name, max_dots_each_way));
            }
            rows.push_back(std::move(row));
        }
    }
    try {
        return Bitmap::from_text(rows);
    } catch (const std::invalid_argument& cause) {
        throw std::invalid_argument(fmt::format("{}: {}", name, cause.what()));
    }
}

}  // namespace lcdqc
