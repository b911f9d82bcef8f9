#pragma once

#include <nlohmann/json_fwd.hpp>

#include "reports/content/lot_sections.hpp"

/// What a lot's report says of the checks and studies that it ran under. Each adds nothing if the camera judged no
/// unit.
namespace lcdqc::reports {

void add_voucher_facts(Facts& facts, const LotView& view);
void note_vouchers(Notes& notes, const LotView& view);
void add_vouchers(Sections& sections, const LotView& view);

nlohmann::json vouchers_json(const gauge::Vouchers& vouchers);

}  // namespace lcdqc::reports
