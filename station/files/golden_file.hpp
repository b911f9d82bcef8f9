#pragma once

#include <filesystem>

#include "inspection/vision/golden.hpp"

namespace lcdqc {

/// Throws std::invalid_argument, naming the file.
Golden read_golden_file(const std::filesystem::path& path);

void write_golden_file(const std::filesystem::path& path, const Golden& golden);

}  // namespace lcdqc
