#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "reports/pdf/strips.hpp"

namespace lcdqc::reports {
namespace {

constexpr Box a4{0, 0, 595.28, 841.89};
constexpr Box letter{0, 0, 612, 792};
constexpr double side_margin = 44;
constexpr double head_room = 84;
constexpr double foot_room = 60;

using Page = std::vector<const Strip*>;

std::vector<Page> paginate(const std::vector<Strip>& strips, double room) {
    std::vector<Page> pages(1);
    double used = 0;
    for (auto strip = strips.begin(); strip != strips.end(); ++strip) {
        double needed = strip->height;
        for (auto held = strip; held->stays_with_next && held + 1 != strips.end(); ++held) {
            needed += (held + 1)->height;
        }
        if (used > 0 && used + needed > room) {
            pages.emplace_back();
            used = 0;
            if (strip->heading) {
                pages.back().push_back(strip->heading.get());
                used = strip->heading->height;
            }
        }
        pages.back().push_back(&*strip);
        used += strip->height;
    }
    return pages;
}

void draw_head(Canvas& canvas, const Document& document, const Box& body) {
    const auto& letterhead = document.letterhead;
    const double half = body.width / 2;
    const double logo = letterhead.logo.empty() ? 0 : canvas.picture(letterhead.logo, {body.x, 34, 96, 32}) + 10;
    canvas.text(letterhead.plant.empty() ? "lcdqc" : letterhead.plant, {body.x + logo, 41, half - logo},
                {.size = 12, .colour = accent, .bold = true, .one_line = true});
    canvas.text(document.title, {body.x + half, 33, half}, {.size = 13, .bold = true, .align = Align::right});
    canvas.text(document.subject, {body.x + half, 52, half}, {.size = 9, .align = Align::right, .one_line = true});
    canvas.line({{body.x, 72}, {body.right(), 72}}, accent, 1.2);
}

void draw_foot(Canvas& canvas, const Letterhead& letterhead, const Box& body, std::size_t number, std::size_t count) {
    const Say say{letterhead.language};
    const double top = body.bottom() + 12;
    Type type{.size = 7, .colour = colour_of(Tone::faint)};
    canvas.line({{body.x, top}, {body.right(), top}}, hairline, 0.5);
    canvas.text(
        say("Head hash of the log, for lcdqc audit verify --head", "紀錄鏈雜湊值，供 lcdqc audit verify --head 查核"),
        {body.x, top + 3, body.width}, type);
    canvas.text(letterhead.head_hash, {body.x, top + 15, body.width}, {.size = 7, .monospace = true});
    type.align = Align::right;
    canvas.text(say("Printed ", "列印於 ") + letterhead.printed, {body.x, top + 3, body.width}, type);
    canvas.text(say(fmt::format("Page {} of {}", number, count), fmt::format("第 {} 頁，共 {} 頁", number, count)),
                {body.x, top + 13.5, body.width}, type);
}

/// Drawn last, so that it lies across the pictures too.
void mark_as_simulated(Canvas& canvas, Language language, const Box& page) {
    constexpr double turn_deg = 50;
    const double turn = turn_deg * std::numbers::pi / 180;
    const auto red = colour_of(Tone::bad);
    canvas.text(simulated_notice(language), {0, 17, page.width},
                {.size = 8.5, .colour = red, .bold = true, .align = Align::centre});
    const Type type{.size = 100, .colour = {red.rgb, 0.07}, .bold = true, .align = Align::centre, .turn_deg = turn_deg};
    const auto word = Say{language}("SIMULATED", "模擬資料");
    const double along = page.height / 2;
    const double across = canvas.text_height(word, page.height, type) / 2;
    canvas.text(word,
                {page.width / 2 - along * std::cos(turn) - across * std::sin(turn),
                 page.height / 2 + along * std::sin(turn) - across * std::cos(turn), page.height},
                type);
}

}  // namespace

std::string to_pdf(const Document& document) {
    const auto& letterhead = document.letterhead;
    const auto page = letterhead.paper == Paper::a4 ? a4 : letter;
    const Box body{side_margin, head_room, page.width - 2 * side_margin, page.height - head_room - foot_room};
    Canvas canvas(page.width, page.height, document.title);
    const auto strips = strips_of(document, canvas, body.x, body.width);
    const auto pages = paginate(strips, body.height);
    for (std::size_t number = 1; number <= pages.size(); ++number) {
        draw_head(canvas, document, body);
        for (double top = body.y; const auto* strip : pages[number - 1]) {
            strip->draw(top);
            top += strip->height;
        }
        draw_foot(canvas, letterhead, body, number, pages.size());
        if (letterhead.simulated) {
            mark_as_simulated(canvas, letterhead.language, page);
        }
        canvas.end_page();
    }
    return canvas.finish();
}

}  // namespace lcdqc::reports
