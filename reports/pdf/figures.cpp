#include "reports/pdf/figures.hpp"

#include <fmt/format.h>
#include <qrencode.h>

#include <algorithm>
#include <cmath>

namespace lcdqc::reports {
namespace {

constexpr double label_size = 7;
constexpr int max_ticks = 5;
constexpr double max_category_labels = 30;
constexpr double min_flat_label_width = 60;

/// An axis from 0, with round ticks.
struct Scale {
    double step = 1;
    int ticks = 1;

    Scale(double most, double least_step) {
        const double rough = std::max(most / max_ticks, least_step);
        const double decade = std::pow(10, std::floor(std::log10(rough)));
        const double leading = rough / decade - 1e-9;
        step = decade * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
        ticks = std::max(1, static_cast<int>(std::ceil(most / step - 1e-9)));
    }

    [[nodiscard]] double end() const { return step * ticks; }
};

Type label_type(Align align) {
    return {.size = label_size, .colour = colour_of(Tone::faint), .align = align, .one_line = true};
}

void label_categories(Canvas& canvas, const std::vector<std::string>& categories, const Box& plot, double room) {
    const double slot = plot.width / static_cast<double>(categories.size());
    const auto stride =
        static_cast<std::size_t>(std::ceil(static_cast<double>(categories.size()) / max_category_labels));
    for (std::size_t at = 0; at < categories.size(); at += stride) {
        const double middle = plot.x + (static_cast<double>(at) + 0.5) * slot;
        if (slot >= min_flat_label_width) {
            auto type = label_type(Align::centre);
            type.one_line = false;
            canvas.text(categories[at], {middle - slot / 2, plot.bottom() + 3, slot}, type);
        } else {
            auto type = label_type(Align::right);
            type.turn_deg = 45;
            const double reach = room - 12;
            canvas.text(categories[at], {middle - reach - 4, plot.bottom() + reach + 1, reach * std::sqrt(2.0)}, type);
        }
    }
}

void draw_series(Canvas& canvas, const Chart::Series& series, const std::vector<Point>& points, const Box& plot,
                 double slot) {
    const auto colour = series.tone == Tone::plain ? accent : colour_of(series.tone);
    if (series.stroke == Chart::Stroke::line || series.stroke == Chart::Stroke::dashes) {
        const bool dashed = series.stroke == Chart::Stroke::dashes;
        canvas.line(points, colour, dashed ? 0.7 : 1.3, dashed);
        return;
    }
    const double bar = std::min(0.65 * slot, 44.0);
    for (const auto& point : points) {
        if (series.stroke == Chart::Stroke::dots) {
            canvas.dot(point, 2.2, colour);
        } else {
            canvas.fill({{point.x - bar / 2, point.y, bar, plot.bottom() - point.y}}, colour);
        }
    }
}

}  // namespace

void draw_chart(Canvas& canvas, const Chart& chart, const Box& box) {
    const auto slots = static_cast<double>(chart.categories.size());
    const double below = slots > 0 && box.width / slots < min_flat_label_width * 1.1 ? 48 : 26;
    const Box plot{box.x + 24, box.y + 20, box.width - 36, box.height - 20 - below};
    Point most;
    bool counts = false;
    for (const auto& series : chart.series) {
        counts = counts || series.stroke == Chart::Stroke::bars;
        for (const auto& [x, y] : series.points) {
            most = {std::max(most.x, x), std::max(most.y, y)};
        }
    }
    const Scale across(most.x, 0.01);
    const Scale upward(most.y, counts || most.y == 0 ? 1 : 0.01);
    const auto to_page = [&](Point point) {
        return Point{plot.x + plot.width * (slots > 0 ? (point.x + 0.5) / slots : point.x / across.end()),
                     plot.bottom() - plot.height * point.y / upward.end()};
    };

    canvas.text(chart.title, box, {.size = 8, .bold = true, .one_line = true});
    for (int tick = 0; tick <= upward.ticks; ++tick) {
        const double y = to_page({0, tick * upward.step}).y;
        canvas.line({{plot.x, y}, {plot.right(), y}}, tick == 0 ? colour_of(Tone::faint) : hairline, 0.4);
        canvas.text(fmt::format("{:g}", tick * upward.step), {plot.x - 34, y - 5.5, 30}, label_type(Align::right));
    }
    if (slots > 0) {
        label_categories(canvas, chart.categories, plot, below);
    }
    for (int tick = 0; slots == 0 && tick <= across.ticks; ++tick) {
        const double x = to_page({tick * across.step, 0}).x;
        canvas.text(fmt::format("{:g}", tick * across.step), {x - 20, plot.bottom() + 2, 40},
                    label_type(Align::centre));
    }
    canvas.text(chart.x_title, {plot.x, box.bottom() - 13, plot.width}, label_type(Align::centre));
    for (const auto& series : chart.series) {
        std::vector<Point> points(series.points.size());
        std::ranges::transform(series.points, points.begin(), to_page);
        draw_series(canvas, series, points, plot, plot.width / std::max(slots, 1.0));
    }
}

void draw_map(Canvas& canvas, const DefectMap& map, const Box& box) {
    const auto& across = map.glass.x;
    const auto& down = map.glass.y;
    const double scale = std::min(box.width / across.view_mm, box.height / down.view_mm);
    const Box view{box.x + (box.width - across.view_mm * scale) / 2, box.y, across.view_mm * scale,
                   down.view_mm * scale};
    const Point origin{view.x + across.margin_mm() * scale, view.y + down.margin_mm() * scale};
    canvas.fill({view}, wash);
    canvas.outline(view, colour_of(Tone::faint), 0.6);
    std::vector<Box> cells;
    for (int row = 0; row < down.cells; ++row) {
        for (int column = 0; column < across.cells; ++column) {
            cells.push_back({origin.x + column * across.cell_pitch_mm * scale,
                             origin.y + row * down.cell_pitch_mm * scale, across.cell_size_mm() * scale,
                             down.cell_size_mm() * scale});
        }
    }
    canvas.fill(cells, {0xDDE2E8});
    for (const auto& [place, label] : map.marks) {
        const auto colour = colour_of(label.tone);
        const Point centre{origin.x + place.x_mm * scale, origin.y + place.y_mm * scale};
        const Point size{place.across_mm * scale, place.down_mm * scale};
        canvas.outline({centre.x - size.x / 2, centre.y - size.y / 2, size.x, size.y}, colour, 0.7);
        canvas.dot(centre, 2.2, colour);
        canvas.text(label.text, {centre.x + 4, centre.y - 12, 30}, {.size = 8, .colour = colour, .bold = true});
    }
}

void draw_qr_code(Canvas& canvas, const std::string& text, const Box& box) {
    const std::unique_ptr<QRcode, void (*)(QRcode*)> code(QRcode_encodeString8bit(text.c_str(), 0, QR_ECLEVEL_M),
                                                          QRcode_free);
    if (!code) {
        throw std::runtime_error("cannot make the QR code");
    }
    const double side = box.width / code->width;
    std::vector<Box> dark;
    for (int row = 0; row < code->width; ++row) {
        for (int column = 0; column < code->width; ++column) {
            if ((code->data[row * code->width + column] & 1) != 0) {
                dark.push_back({box.x + column * side, box.y + row * side, side, side});
            }
        }
    }
    canvas.fill(dark, {0x000000});
}

}  // namespace lcdqc::reports
