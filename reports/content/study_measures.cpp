#include <fmt/format.h>

#include "reports/content/lot_sections.hpp"
#include "reports/content/study_sections.hpp"

namespace lcdqc::reports {
namespace {

using namespace gauge;
using fmt::format;

/// For figures of any size, from a variance to an F ratio.
Cell significant(double number, int digits = 3) {
    Cell cell(format("{:.{}g}", number, digits));
    cell.number = number;
    return cell;
}

int places_of(Quantity quantity) {
    return quantity == Quantity::line_width ? 5 : quantity <= Quantity::contrast ? 4 : 2;
}

/// Never "-0.00".
Cell error_of(Quantity quantity, double error) {
    const int places = places_of(quantity);
    return decimal(std::abs(error) < std::pow(10, -places) / 2 ? 0 : error, places);
}

Cell gauge_word(const Say& say, Outcome outcome) {
    const std::array words{Cell(say("good", "良好"), Tone::good), Cell(say("usable", "尚可"), Tone::caution),
                           Cell(say("too wide", "過大"), Tone::bad)};
    return words.at(static_cast<std::size_t>(outcome));
}

Chart chart_of(const StudyView& view, const Detection& detection) {
    Chart::Series listed{Chart::Stroke::line, Tone::plain};
    Chart::Series rejected{Chart::Stroke::line, Tone::bad};
    for (const auto& sizes : detection.classes) {
        listed.points.push_back({(sizes.from + sizes.to) / 2, 100 * sizes.listed.share()});
        rejected.points.push_back({(sizes.from + sizes.to) / 2, 100 * sizes.rejected.share()});
    }
    return {.title = view.title(detection.quantity),
            .x_title = view.say("Known size", "已知尺寸"),
            .series = {{Chart::Stroke::dashes, Tone::faint, {{detection.limit, 0}, {detection.limit, 100}}},
                       listed,
                       {Chart::Stroke::dots, Tone::plain, listed.points},
                       rejected,
                       {Chart::Stroke::dots, Tone::bad, rejected.points}}};
}

}  // namespace

std::string StudyView::title(Quantity quantity) const {
    const std::array titles{say("Spot diameter, mm", "點直徑 mm"), say("Bubble diameter, mm", "氣泡直徑 mm"),
                            say("Line length, mm", "線長 mm"),     say("Line width, mm", "線寬 mm"),
                            say("Contrast ratio", "對比"),         say("Contrast swing, %", "亮暗差 %"),
                            say("Uniformity, %", "均勻度 %")};
    return titles.at(static_cast<std::size_t>(quantity));
}

void add_capability(Sections& sections, const StudyView& view) {
    const auto& say = view.say;
    Table table{{{say("Quantity", "量測項目"), 2.1},
                 {say("Units", "件數"), 0.7},
                 {say("Tolerance", "公差"), 1.1},
                 {say("Repeat σ", "重複性 σ"), 1.1},
                 {say("Reprod. σ", "再現性 σ"), 1.1},
                 {say("% tolerance", "% 公差"), 1.25},
                 {say("% variation", "% 總變異"), 1.2},
                 {"ndc", 0.6},
                 {say("Result", "結果")}}};
    for (const auto& capability : view.analysis.capabilities) {
        const auto& anova = capability.anova;
        const int places = places_of(capability.quantity);
        const auto categories = anova.distinct_categories();
        table.rows.push_back({view.title(capability.quantity), capability.units, significant(capability.tolerance),
                              decimal(anova.repeatability, places),
                              anova.operators.freedom > 0 ? decimal(anova.reproducibility, places) : or_dash(""),
                              decimal(100 * capability.share(), 1), decimal(100 * anova.share_of_variation(), 1),
                              categories ? Cell(*categories) : or_dash(""), gauge_word(say, capability.outcome())});
    }
    if (!table.rows.empty()) {
        sections.push_back(
            {say("Gauge R&R", "量具重複性與再現性"), std::move(table),
             say("By ANOVA. Six σ of the gauge under 10 % of the tolerance is good, and up to 30 % usable.",
                 "採變異數分析法。量具 6σ 小於公差 10 % 為良好，30 % 以內為尚可。")});
    }
}

void add_bias(Sections& sections, const StudyView& view) {
    const auto& say = view.say;
    Table table{{{say("Quantity", "量測項目"), 1.5},
                 {say("Readings", "讀值數")},
                 {say("Mean error", "平均誤差")},
                 {say("Largest error", "最大誤差")}}};
    for (const auto& [quantity, readings, mean, worst] : view.analysis.biases) {
        table.rows.push_back({view.title(quantity), readings, error_of(quantity, mean), error_of(quantity, worst)});
    }
    if (!table.rows.empty()) {
        sections.push_back({say("Bias", "偏倚"), std::move(table), say("Measured less known.", "量測值減已知值。")});
    }
}

void add_detection(Sections& sections, const StudyView& view) {
    const auto& say = view.say;
    Charts charts;
    Table table{{{say("Quantity", "量測項目"), 1.6},
                 {say("Known size", "已知尺寸"), 1.3},
                 {say("Decisions", "判定次數"), 0.9},
                 {say("Listed", "列出"), 0.7},
                 {say("Rejected", "判為不合格"), 0.9},
                 {say("Rejected, 95 % bounds", "不合格率 95 % 界限"), 1.7}}};
    for (const auto& detection : view.analysis.detections) {
        charts.charts.push_back(chart_of(view, detection));
        for (const auto& [from, to, listed, rejected] : detection.classes) {
            const auto bounds = rejected.bounds();
            table.rows.push_back({view.title(detection.quantity), format("{:.3f} – {:.3f}", from, to), listed.of,
                                  listed.count, rejected.count,
                                  format("{:.0f} – {}", 100 * bounds.low, percent(bounds.high, 0))});
        }
    }
    if (table.rows.empty()) {
        return;
    }
    const auto title = say("Detection against size", "檢出率與尺寸");
    sections.push_back(
        {title, std::move(charts),
         say("Per cent of decisions that listed the mark (blue) and that failed the unit (red). The dashes are the "
             "limit. A mark that the standard ignores is not listed.",
             "列出該缺點（藍）與判為不合格（紅）的百分比，虛線為規格界限。標準不計的缺點不列出。")});
    sections.push_back({"", table, "", Medium::paper});
    sections.push_back({title, std::move(table), "", Medium::spreadsheet});
}

void add_anova(Sections& sections, const StudyView& view) {
    const auto& say = view.say;
    Table table{{{say("Quantity", "量測項目"), 1.9},
                 {say("Source", "變異來源"), 1.9},
                 {say("df", "自由度"), 0.7},
                 {say("Sum of squares", "平方和"), 1.4},
                 {say("Mean square", "均方"), 1.2},
                 {"F"},
                 {"p", 0.7}}};
    for (const auto& capability : view.analysis.capabilities) {
        const auto& anova = capability.anova;
        for (const auto& [name, source] :
             {std::pair(say("Units", "樣品"), anova.parts), std::pair(say("Operators", "人員"), anova.operators),
              std::pair(
                  anova.pooled ? say("Interaction, pooled", "交互作用（已合併）") : say("Interaction", "交互作用"),
                  anova.interaction),
              std::pair(say("Repeatability", "重複性"), anova.equipment)}) {
            if (source.freedom > 0) {
                table.rows.push_back({view.title(capability.quantity), name, source.freedom,
                                      significant(source.squares, 4), significant(source.mean_square(), 4),
                                      source.f_ratio ? significant(*source.f_ratio, 4) : or_dash(""),
                                      source.p ? decimal(*source.p, 3) : or_dash("")});
            }
        }
    }
    if (!table.rows.empty()) {
        sections.push_back({say("Analysis of variance", "變異數分析"), std::move(table),
                            say("An interaction with p over 0.25 is pooled with repeatability.",
                                "交互作用 p 值大於 0.25 時併入重複性。")});
    }
}

void add_references(Sections& sections, const StudyView& view) {
    const auto& say = view.say;
    const auto& study = view.study;
    Table seatings{{{say("No.", "編號")},
                    {say("Serial", "序號")},
                    {say("Known", "已知")},
                    {say("Operator", "人員")},
                    {say("Verdict", "判定")},
                    {say("Items", "項目")}}};
    for (const auto& [quantity, tolerance] : study.tolerances) {
        seatings.columns.push_back({view.title(quantity)});
    }
    const auto known = [&](const Reference& unit) {
        return unit.good ? say("good", "良品")
                         : say("bad", "不良品") + (unit.item != 0 ? format(" {}", unit.item) : "");
    };
    std::vector<std::vector<std::string>> letters(study.references.size(),
                                                  std::vector<std::string>(study.operators.size()));
    for (const auto& run : study.runs) {
        const auto& unit = study.references.at(run.reference);
        letters[run.reference].at(run.by) += run.verdict == Verdict::retake ? 'r'
                                             : run.verdict == Verdict::pass ? 'P'
                                                                            : 'F';
        std::vector<Cell> row{std::ssize(seatings.rows) + 1,
                              unit.serial,
                              known(unit),
                              study.operators[run.by],
                              word_for(say, run.verdict),
                              format("{}{}", fmt::join(run.items, " "), run.retake_reason)};
        for (const auto& [quantity, tolerance] : study.tolerances) {
            row.push_back(run.measured.contains(quantity) ? significant(run.measured.at(quantity), 5) : Cell());
        }
        seatings.rows.push_back(std::move(row));
    }
    Table units{{{say("Serial", "序號"), 1.2}, {say("Known", "已知"), 1.05}, {say("Decisions", "各次判定"), 1.2}}};
    for (std::size_t index = 0; index < letters.size(); ++index) {
        const auto& unit = study.references[index];
        const auto text = format("{}", fmt::join(letters[index], " "));
        const bool wrong = text.find(unit.good ? 'F' : 'P') != std::string::npos;
        units.rows.push_back({unit.serial, known(unit), Cell(text, wrong ? Tone::bad : Tone::plain)});
    }
    sections.push_back(
        {say("Reference units", "參考樣品"), folded(units, study.runs.size() > 4 * letters.size() ? 2 : 3),
         say("A bad unit's number is its item. P is a pass, F a fail and r a retake, grouped by operator. "
             "The XLSX, CSV and JSON reports hold every reading.",
             "不良品後的數字為項目編號。P 為合格，F 為不合格，r 為重拍，依人員分組。"
             "各次讀值見 XLSX、CSV 或 JSON 報告。"),
         Medium::paper});
    sections.push_back({say("Seatings", "各次量測"), std::move(seatings), "", Medium::spreadsheet});
}

}  // namespace lcdqc::reports
