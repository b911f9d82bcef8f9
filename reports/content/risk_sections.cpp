#include <fmt/format.h>

#include "inspection/sampling/risk.hpp"
#include "reports/content/lot_sections.hpp"

namespace lcdqc::reports {
namespace {

using fmt::format;
using lots::Mode;

Chart curve_of(const LotView& view, Level level, const sampling::Risk& risk) {
    const auto& say = view.say;
    const auto& own = view.terms.of(level);
    Chart::Series curve;
    for (const auto& [percent, share] : risk.curve) {
        curve.points.push_back({percent, 100 * share});
    }
    const Point maker{own.aql, 100 * (1 - risk.makers_share)};
    const Point buyer{risk.limiting_percent, 100 * sampling::buyers_share};
    return {.title = format("{} (n {}, Ac {}, Re {}){}", word_for(say, level), own.plan.n, own.plan.ac, own.plan.re,
                            say(": lots accepted, %", "：允收機率 %")),
            .x_title = say("Defective units in the supplier's lots, %", "批不良率 %"),
            .series = {curve,
                       {Chart::Stroke::dashes, Tone::good, {{maker.x, 0}, maker}},
                       {Chart::Stroke::dashes, Tone::bad, {{0, buyer.y}, buyer, {buyer.x, 0}}},
                       {Chart::Stroke::dots, Tone::good, {maker}},
                       {Chart::Stroke::dots, Tone::bad, {buyer}}}};
}

}  // namespace

void add_risks(Sections& sections, const LotView& view) {
    if (view.terms.mode != Mode::sampling) {
        return;
    }
    const auto& say = view.say;
    Charts charts;
    Table table{{{say("Class", "缺點等級")},
                 {"AQL", 0.6},
                 {say("Maker's risk: rejected at the AQL, %", "生產者風險：AQL 時拒收機率 %"), 2.4},
                 {say("Buyer's risk: 10 % accepted at, % defective", "消費者風險：允收機率 10 % 之不良率 %"), 2.8}}};
    for (const auto level : {Level::major, Level::minor}) {
        const auto& own = view.terms.of(level);
        const auto risk = sampling::risk_of(own.plan, own.aql);
        charts.charts.push_back(curve_of(view, level, risk));
        table.rows.push_back({word_for(say, level), sampling::aql_text(own.aql), decimal(100 * risk.makers_share, 1),
                              decimal(risk.limiting_percent, 2)});
    }
    const auto title = say("Operating characteristic", "操作特性曲線");
    sections.push_back({title, std::move(charts)});
    sections.push_back({"", table, "", Medium::paper});
    sections.push_back({title, std::move(table), "", Medium::spreadsheet});
}

}  // namespace lcdqc::reports
