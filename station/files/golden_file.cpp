#include "station/files/golden_file.hpp"

#include "inspection/vision/golden_format.hpp"
#include "station/files/text_file.hpp"

namespace lcdqc {

Golden read_golden_file(const std::filesystem::path& path) {
    constexpr std::size_t max_bytes = 50 * megabyte;
    const auto bytes = read_file(path, max_bytes);
    try {
        return golden_from_text(bytes.starts_with('{') && bytes[1] != 0 ? bytes : to_plain_utf8(bytes));
    } catch (const std::invalid_argument& error) {
        throw std::invalid_argument(path.string() + ": " + error.what());
    }
}

void write_golden_file(const std::filesystem::path& path, const Golden& golden) {
    write_file(path, golden_to_text(golden));
}

}  // namespace lcdqc
