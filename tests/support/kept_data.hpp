#pragma once

#include <filesystem>
#include <string>

namespace lcdqc::testing {

/// A file or folder of tests/formats/data, which earlier formats wrote. Read it, or work on a copy.
std::filesystem::path kept(const std::string& name);

/// The kept store of this format, with its evidence.
void copy_kept_store(int format, const std::filesystem::path& to);

}  // namespace lcdqc::testing
