#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace lcdqc {

inline constexpr std::size_t megabyte = 1'000'000;

/// The bytes of a file or pipe. Throws std::invalid_argument if it is missing, unreadable, a device or over
/// `max_bytes`.
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes);

/// Writes the whole file or leaves the old one. Makes its folder if need be.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Text as editors save it (UTF-8 with or without a mark, UTF-16, Windows-1252; any line ends) as UTF-8 with \n.
std::string to_plain_utf8(std::string_view bytes);

}  // namespace lcdqc
