#pragma once

#include "reports/pdf/canvas.hpp"

namespace lcdqc::reports {

void draw_chart(Canvas& canvas, const Chart& chart, const Box& box);

/// The viewing area to scale, as large as fits.
void draw_map(Canvas& canvas, const DefectMap& map, const Box& box);

/// The box is square, and needs a white margin round it.
void draw_qr_code(Canvas& canvas, const std::string& text, const Box& box);

}  // namespace lcdqc::reports
