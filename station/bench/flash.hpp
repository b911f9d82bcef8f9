#pragma once

#include <filesystem>

namespace lcdqc {

/// The image that was built or installed with this program. Throws StationFault if it is missing.
std::filesystem::path firmware_image();

/// Writes and verifies it through avrdude and the board's own boot loader. Throws StationFault.
void flash_firmware(const std::filesystem::path& port, const std::filesystem::path& image);

}  // namespace lcdqc
