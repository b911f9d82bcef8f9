#include "station/files/golden_file.hpp"

#include "inspection/vision/golden_format.hpp"
#include "station/files/json_text.hpp"
#include "station/files/text_file.hpp"

namespace lcdqc {

Golden read_golden_file(const std::filesystem::path& path) {
    constexpr std::size_t max_bytes = 20 * megabyte;
    const auto bytes = read_file(path, max_bytes);
    try {
        const auto text = bytes.starts_with('{') && bytes[1] != 0 ? bytes : to_plain_utf8(bytes);
        // Some other kind of file is refused as that, and not for its brackets.
        const auto start = text.find_first_not_of(" \t\r\n");
        const auto object = start != std::string::npos && text[start] == '{' ? std::string_view(text) : "";
        require_bounded_json(object, "it");
        return golden_from_text(object);
    } catch (const std::invalid_argument& error) {
        throw std::invalid_argument(path.string() + ": " + error.what());
    }
}

void write_golden_file(const std::filesystem::path& path, const Golden& golden) {
    write_file(path, golden_to_text(golden));
}

}  // namespace lcdqc
