#include <fmt/format.h>

#include <algorithm>

#include "reports/content/lot_sections.hpp"

namespace lcdqc::reports {
namespace {

using Stroke = Chart::Stroke;

constexpr std::size_t max_bars = 15;

Cell severity_of(const Say& say, const sampling::Switching& switching) {
    if (switching.discontinued()) {
        return {say("discontinued", "停止檢驗"), Tone::bad};
    }
    return {word_for(say, switching.severity()),
            switching.severity() == sampling::Severity::tightened ? Tone::caution : Tone::plain};
}

Section scores(const Say& say, const Review& review) {
    Table table{{{say("Supplier", "供應商"), 2.2},
                 {say("Module", "型號"), 2.8},
                 {say("Lots", "批數"), 0.7},
                 {say("Accepted", "允收"), 1.15},
                 {say("Rejected", "拒收"), 1.1},
                 {say("Held", "暫扣"), 0.75},
                 {say("Released", "特採"), 1.15},
                 {say("Defective, ppm", "不良 ppm"), 1.25},
                 {say("Major", "主要缺點"), 1.3},
                 {say("Minor", "次要缺點"), 1.3}}};
    for (std::size_t at = 0; const auto& score : review.card.scores) {
        const auto& [major, minor] = review.switching.at(at++);
        table.rows.push_back({or_dash(score.supplier), score.module, score.lots, score.accepted,
                              Cell(score.rejected, score.rejected > 0 ? Tone::bad : Tone::plain), score.held,
                              score.released, decimal(score.defective_ppm(), 0), severity_of(say, major),
                              severity_of(say, minor)});
    }
    return {say("Suppliers", "供應商績效"), std::move(table),
            say("Closed lots, without resubmitted ones. Major and Minor give the severity now in force.",
                "僅計已結案批次，不含再送驗批。末兩欄為現行檢驗嚴格度。")};
}

void add_pareto(Sections& sections, const Say& say, const Review& review) {
    // Standards number their items differently, so one defect is told from another by its title.
    std::vector<std::pair<std::string, int>> bars;
    int total = 0;
    for (const auto& [module, item, units] : review.card.pareto) {
        const auto title = item_title(say, review.standards.at(module), item);
        const auto known = std::ranges::find(bars, title, &std::pair<std::string, int>::first);
        (known == bars.end() ? bars.emplace_back(title, 0) : *known).second += units;
        total += units;
    }
    std::ranges::stable_sort(bars, std::greater{}, &std::pair<std::string, int>::second);
    Chart chart{.title = say("Failed units, and their running total", "不良件數與累計"),
                .series = {{Stroke::bars}, {Stroke::line, Tone::caution}, {Stroke::dots, Tone::caution}}};
    Table table{{{say("Item", "項目"), 3}, {say("Units", "件數")}, {say("Running share, %", "累計比率 %")}}};
    int so_far = 0;
    for (const auto& [title, units] : bars) {
        so_far += units;
        table.rows.push_back({title, units, decimal(100.0 * so_far / total, 0)});
        if (chart.categories.size() < max_bars) {
            const auto x = static_cast<double>(chart.categories.size());
            chart.categories.push_back(title);
            chart.series[0].points.push_back({x, 1.0 * units});
            chart.series[1].points.push_back({x, 1.0 * so_far});
        }
    }
    chart.series[2].points = chart.series[1].points;
    if (total > 0) {
        sections.push_back({say("Pareto chart of defects", "缺點柏拉圖"), Charts{{std::move(chart)}}});
        sections.push_back({say("Defects by item", "各項目不良數"), std::move(table)});
    }
}

void add_p_chart(Sections& sections, const Say& say, const lots::Scorecard& card) {
    Chart chart{.title = say("Defective units in each lot's sample, %", "各批樣本不良率 %")};
    Chart::Series upper{Stroke::dashes, Tone::bad};
    Chart::Series lower{Stroke::dashes, Tone::bad};
    Chart::Series mean{Stroke::dashes, Tone::faint};
    Chart::Series line{Stroke::line};
    Chart::Series within{Stroke::dots};
    Chart::Series beyond{Stroke::dots, Tone::bad};
    Table table{{{say("Lot", "批號"), 1.5},
                 {say("Date", "日期")},
                 {say("Inspected", "檢驗數")},
                 {say("Defective, %", "不良率 %")},
                 {say("Lower limit, %", "管制下限 %")},
                 {say("Upper limit, %", "管制上限 %")}}};
    for (const auto& point : card.p_chart) {
        const auto x = static_cast<double>(chart.categories.size());
        chart.categories.push_back(point.lot);
        for (const double edge : {x - 0.5, x + 0.5}) {
            upper.points.push_back({edge, 100 * point.upper_share});
            lower.points.push_back({edge, 100 * point.lower_share});
            mean.points.push_back({edge, 100 * card.mean_share});
        }
        line.points.push_back({x, 100 * point.share});
        (point.out_of_control() ? beyond : within).points.push_back(line.points.back());
        table.rows.push_back({point.lot, point.date, point.inspected,
                              decimal(100 * point.share, 2, point.out_of_control() ? Tone::bad : Tone::plain),
                              decimal(100 * point.lower_share, 2), decimal(100 * point.upper_share, 2)});
    }
    chart.series = {upper, lower, mean, line, within, beyond};
    if (!table.rows.empty()) {
        sections.push_back(
            {say("p-chart", "不良率管制圖（p 圖）"), Charts{{std::move(chart)}},
             say(fmt::format("Dashed: the mean, {:.2f} %, and three-sigma limits for each sample's size.",
                             100 * card.mean_share),
                 fmt::format("虛線為平均值 {:.2f} % 及依各批樣本數計算之三倍標準差界限。", 100 * card.mean_share))});
        sections.push_back({say("Lots", "各批資料"), std::move(table)});
    }
}

}  // namespace

Document scorecard_report(const Review& review, const Letterhead& letterhead) {
    const Say say{letterhead.language};
    int lots = 0;
    int accepted = 0;
    for (const auto& score : review.card.scores) {
        lots += score.lots;
        accepted += score.accepted;
    }
    const double percent = 100 * review.card.mean_share;
    Document report{
        .letterhead = letterhead,
        .title = say("Supplier scorecard", "供應商評分表"),
        .subject = review.scope.empty() ? say("All suppliers", "所有供應商") : review.scope,
        .reason = say(fmt::format("{} of {} lots accepted; {:.2f} % of the units inspected were defective.", accepted,
                                  lots, percent),
                      fmt::format("{1} 批中允收 {0} 批；受檢品不良率 {2:.2f} %。", accepted, lots, percent)),
        .sections = {scores(say, review)}};
    add_pareto(report.sections, say, review);
    add_p_chart(report.sections, say, review.card);
    return report;
}

}  // namespace lcdqc::reports
