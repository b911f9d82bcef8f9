#pragma once

#include <functional>

#include "reports/pdf/canvas.hpp"

namespace lcdqc::reports {

/// A band across the page that is never split: a heading, a table's row, a chart.
struct Strip {
    double height = 0;
    std::function<void(double top)> draw;
    bool stays_with_next = false;
    std::shared_ptr<const Strip> heading;  ///< Repeated above it at the top of a page.
};

/// The banner and every section, between `left` and `left + width`. They refer to the canvas and the document.
std::vector<Strip> strips_of(const Document& document, Canvas& canvas, double left, double width);

}  // namespace lcdqc::reports
