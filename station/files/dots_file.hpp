#pragma once

#include <filesystem>

#include "patterns/bitmap.hpp"

namespace lcdqc {

/// A text file with one line of digits for each dot row. Blank lines, lines that start with #, and spaces, quotes or
/// separators among the digits are passed over. Throws std::invalid_argument, naming the file, on anything else.
Bitmap read_dots_file(const std::filesystem::path& path);

/// The same from such a file's bytes. `name` is only for messages.
Bitmap parse_dots(const std::string& text, const std::string& name);

}  // namespace lcdqc
