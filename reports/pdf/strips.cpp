#include "reports/pdf/strips.hpp"

#include <algorithm>

#include "reports/pdf/figures.hpp"

namespace lcdqc::reports {
namespace {

constexpr double pad = 4;
constexpr double row_pad = 1.6;
constexpr int min_rows_together = 3;
constexpr double qr_side = 76;
constexpr std::size_t max_qr_characters = 120;
constexpr double picture_height = 88;
constexpr double chart_height = 170;
constexpr double max_map_height = 170;
constexpr double signature_height = 62;

Type type_of(const Cell& cell) {
    return {.colour = colour_of(cell.tone), .bold = cell.tone != Tone::plain && cell.tone != Tone::faint};
}

const Type label_type{.colour = colour_of(Tone::faint)};
const Type small_type{.size = 7.5, .colour = colour_of(Tone::faint)};

/// Text placed from a strip's top.
struct Run {
    std::string text;
    Box box;
    Type type;
};

class Typesetter {
public:
    Typesetter(Canvas& canvas, double left, double width) : canvas_(canvas), left_(left), width_(width) {}

    std::vector<Strip> take() { return std::move(strips_); }

    void banner(const Document& document) {
        const bool has_verdict = !document.verdict.text.empty();
        const auto colour = has_verdict ? colour_of(document.verdict.tone) : accent;
        const double panel = width_ - qr_side - 16;
        const std::vector<Run> runs{{has_verdict ? document.verdict.text : document.subject,
                                     {left_ + 16, 4, panel - 26},
                                     {.size = 22, .colour = colour, .bold = true, .one_line = true}},
                                    {document.reason, {left_ + 16, 38, panel - 26}, {.size = 9.5}}};
        const double height = std::max(qr_side, height_of(runs) + 8);
        const auto code = to_utf8(code_points(document.subject).substr(0, max_qr_characters)) + "\n" +
                          document.letterhead.head_hash + (document.letterhead.simulated ? "\nSIMULATED" : "");
        add(runs, height, [=, &canvas = canvas_, left = left_, right = left_ + width_](double top) {
            canvas.fill({{left, top, panel, height}}, {colour.rgb, 0.08});
            canvas.fill({{left, top, 5, height}}, colour);
            draw_qr_code(canvas, code, {right - qr_side, top, qr_side, qr_side});
        });
    }

    void section(const Section& section) {
        const std::vector<Run> title{
            {section.title, {left_, 11, width_}, {.size = 10.5, .colour = accent, .bold = true}}};
        add(title, section.title.empty() ? 8 : 29).stays_with_next = true;
        std::visit([this](const auto& body) { set(body); }, section.body);
        if (!section.footnote.empty()) {
            strips_.back().stays_with_next = true;
            const std::vector<Run> note{{section.footnote, {left_, 3, width_}, small_type}};
            add(note, height_of(note));
        }
    }

private:
    [[nodiscard]] double height_of(const std::vector<Run>& runs) const {
        double height = 0;
        for (const auto& [text, box, type] : runs) {
            height = std::max(height, box.y + canvas_.text_height(text, box.width, type));
        }
        return height;
    }

    Strip& add(std::vector<Run> runs, double height, std::function<void(double)> behind = {}) {
        auto draw = [&canvas = canvas_, runs = std::move(runs), behind = std::move(behind)](double top) {
            if (behind) {
                behind(top);
            }
            for (const auto& [text, box, type] : runs) {
                canvas.text(text, {box.x, top + box.y, box.width}, type);
            }
        };
        return strips_.emplace_back(Strip{height, std::move(draw)});
    }

    Strip& add_row(const std::vector<Run>& runs, bool shaded = false) {
        const double height = height_of(runs) + row_pad;
        return add(runs, height, [&canvas = canvas_, box = Box{left_, 0, width_, height}, shaded](double top) {
            if (shaded) {
                canvas.fill({{box.x, top, box.width, box.height}}, wash);
            }
            canvas.line({{box.x, top + box.height}, {box.right(), top + box.height}}, hairline, 0.4);
        });
    }

    void set(const Facts& facts) {
        const double half = width_ / 2;
        const double label = 0.34 * half;
        for (std::size_t first = 0; first < facts.pairs.size(); first += 2) {
            std::vector<Run> runs;
            for (auto at = first; at < std::min(first + 2, facts.pairs.size()); ++at) {
                const auto& [name, value] = facts.pairs[at];
                const double x = left_ + (at == first ? 0 : half);
                runs.push_back({name, {x + pad, row_pad, label - pad}, label_type});
                runs.push_back({value.text, {x + label + pad, row_pad, half - label - 2 * pad}, type_of(value)});
            }
            add_row(runs);
        }
    }

    void set(const Table& table) {
        double weights = 0;
        for (const auto& column : table.columns) {
            weights += column.weight;
        }
        std::vector<Run> runs;
        double x = left_;
        for (const auto& [title, weight] : table.columns) {
            const double width = width_ * weight / weights;
            runs.push_back({title, {x + pad, row_pad, width - 1.5 * pad}, {.size = 8, .bold = true}});
            x += width;
        }
        add_row(runs, true).stays_with_next = !table.rows.empty();
        const auto heading = std::make_shared<const Strip>(strips_.back());
        for (const auto& row : table.rows) {
            for (std::size_t column = 0; column < runs.size(); ++column) {
                runs[column].text = row.at(column).text;
                runs[column].type = type_of(row.at(column));
            }
            // A page neither ends nor begins with a row or two alone.
            const auto at = &row - table.rows.data();
            const auto after = std::ssize(table.rows) - at - 1;
            auto& strip = add_row(runs);
            strip.heading = heading;
            strip.stays_with_next = after > 0 && (at < min_rows_together - 1 || after < min_rows_together);
        }
    }

    void set(const Notes& notes) {
        for (const auto& line : notes.lines) {
            const std::vector<Run> runs{{line.text, {left_ + 14, 1, width_ - 14}}};
            add(runs, height_of(runs) + 1, [&canvas = canvas_, x = left_ + 6, tone = line.tone](double top) {
                canvas.dot({x, top + 7.6}, 2.2, colour_of(tone));
            });
        }
    }

    void set(const Cards& cards) {
        const double label = 52;
        for (const auto& card : cards.cards) {
            const double words = card.pictures.empty() ? width_ : 0.46 * width_;
            auto heading = type_of(card.heading);
            heading.bold = true;
            heading.size = 9.5;
            std::vector<Run> runs{{card.heading.text, {left_ + pad, pad, words - pad}, heading}};
            for (const auto& [name, value] : card.facts.pairs) {
                const double y = height_of(runs);
                runs.push_back({name, {left_ + pad, y, label}, label_type});
                runs.push_back({value.text, {left_ + pad + label, y, words - label - 2 * pad}, type_of(value)});
            }
            const double height = std::max(height_of(runs), card.pictures.empty() ? 0 : picture_height + 7) + 6;
            add(runs, height, [&canvas = canvas_, &card, left = left_, right = left_ + width_, words](double top) {
                canvas.line({{left, top}, {right, top}}, hairline, 0.4);
                double x = left + words;
                for (const auto& picture : card.pictures) {
                    const double room = &picture == &card.pictures.back() ? right - x : picture_height * 1.5;
                    x += canvas.picture(picture, {x, top + 7, room, picture_height}) + 6;
                }
            });
        }
    }

    void set(const Charts& row) {
        add({}, chart_height, [&canvas = canvas_, &row, left = left_, width = width_](double top) {
            const double each = width / static_cast<double>(row.charts.size());
            for (double x = left; const auto& chart : row.charts) {
                draw_chart(canvas, chart, {x, top, each, chart_height});
                x += each;
            }
        });
    }

    void set(const DefectMap& map) {
        const double height = std::min(max_map_height, width_ * map.glass.y.view_mm / map.glass.x.view_mm);
        add({}, height + pad, [&canvas = canvas_, &map, box = Box{left_, 0, width_, height}](double top) {
            draw_map(canvas, map, {box.x, top + 2, box.width, box.height});
        });
    }

    void set(const Signatures& signatures) {
        constexpr double gap = 18;
        const double each = (width_ + gap) / static_cast<double>(signatures.roles_and_names.size());
        std::vector<Run> runs;
        std::vector<Box> lines;
        for (double x = left_; const auto& [role, name] : signatures.roles_and_names) {
            runs.push_back({role, {x, 0, each - gap}, {.bold = true}});
            runs.push_back({name, {x, 12, each - gap}, {.one_line = true}});
            runs.push_back({signatures.caption, {x, signature_height - 11, each - gap}, small_type});
            lines.push_back({x, signature_height - 12, each - gap, 0.6});
            x += each;
        }
        add(runs, signature_height, [&canvas = canvas_, lines](double top) {
            for (const auto& line : lines) {
                canvas.fill({{line.x, top + line.y, line.width, line.height}}, ink);
            }
        });
    }

    Canvas& canvas_;
    double left_;
    double width_;
    std::vector<Strip> strips_;
};

}  // namespace

std::vector<Strip> strips_of(const Document& document, Canvas& canvas, double left, double width) {
    Typesetter typesetter(canvas, left, width);
    typesetter.banner(document);
    for (const auto& section : document.sections) {
        if (section.medium != Medium::spreadsheet) {
            typesetter.section(section);
        }
    }
    return typesetter.take();
}

}  // namespace lcdqc::reports
