#pragma once

#include <map>
#include <string>

namespace lcdqc::fuzz {

/// The XML of a workbook with one worksheet, by each part's name.
using Parts = std::map<std::string, std::string>;

inline constexpr const char* worksheet_part = "xl/worksheets/sheet1.xml";
inline constexpr const char* strings_part = "xl/sharedStrings.xml";

/// The headings serial and result, which are the first two shared texts, and then `rows`.
Parts workbook_parts(const std::string& rows, const std::string& more_strings = "");

std::string zipped(const Parts& parts, bool compressed);

}  // namespace lcdqc::fuzz
