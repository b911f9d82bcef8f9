#pragma once

#include <span>
#include <string_view>

namespace lcdqc {

struct BuiltInFile {
    std::string_view name;
    std::string_view text;
};

/// The files of `modules/` and `standards/`, which the build puts into the program.
std::span<const BuiltInFile> built_in_catalog();

/// Those of `console/web/`.
std::span<const BuiltInFile> built_in_pages();

}  // namespace lcdqc
