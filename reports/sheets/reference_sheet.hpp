#pragma once

#include "inspection/gauge/study.hpp"
#include "reports/sheets/sheet.hpp"

namespace lcdqc::reports {

struct ReferenceRow {
    int row = 0;
    gauge::Reference unit;
};

/// The reference units of a gauge study. A bad row is refused by its number.
std::vector<ReferenceRow> read_references(const SheetFile& file);

}  // namespace lcdqc::reports
