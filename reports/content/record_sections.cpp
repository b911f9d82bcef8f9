#include <fmt/format.h>

#include <algorithm>

#include "inspection/lots/coverage.hpp"
#include "inspection/lots/reliability.hpp"
#include "reports/content/entry_text.hpp"
#include "reports/content/lot_sections.hpp"

namespace lcdqc::reports {
namespace {

using fmt::format;
using namespace lots;

constexpr std::size_t max_units_on_paper = 3150;  // The largest sample of any plan.

void add_unless_empty(Sections& sections, std::string title, Table table, std::string footnote = "") {
    if (!table.rows.empty()) {
        sections.push_back({std::move(title), std::move(table), std::move(footnote)});
    }
}

Cell count_or_dash(int count, Tone tone = Tone::plain) {
    return count > 0 ? Cell(count, tone) : or_dash("");
}

/// A test's verdict, what it failed for, and all that was measured.
Cell result_of(const LotView& view, Noted<UnitTest> test) {
    if (!test) {
        return {view.say("not tested", "未測試"), Tone::faint};
    }
    auto cell = word_for(view.say, test->judgement.verdict);
    if (const auto item = grade_of(*test).item; !item.empty()) {
        cell.text += ": " + view.item(item);
    }
    cell.text += " (" + judge_of(view.say, *test) + ")";
    for (const auto& finding : test->judgement.findings) {
        cell.text += format("\n{}: {}", view.item(item_of(finding)), measured(view.say, finding));
    }
    const auto& figures = test->judgement.figures;
    if (figures.contrast_ratio) {
        cell.text += format("\n{} {:.2f}", view.say("contrast ratio", "對比"), *figures.contrast_ratio);
    }
    if (figures.uniformity_share) {
        cell.text += format("\n{} {:.1f} %", view.say("uniformity", "均勻度"), 100 * *figures.uniformity_share);
    }
    for (const auto& [kind, measure] : test->judgement.electrical) {
        cell.text += format("\n{} {}", view.item(std::string(name_of(kind))), value_text(measure));
    }
    return cell;
}

Cell trial_word(const Say& say, TrialState state) {
    const std::array words{Cell(say("in the chamber", "試驗中"), Tone::faint),
                           Cell(say("awaiting test", "待功能測試"), Tone::faint),
                           Cell(say("passed", "合格"), Tone::good), Cell(say("failed", "不合格"), Tone::bad),
                           Cell(say("cut short", "未達規定時數"), Tone::caution)};
    return words.at(static_cast<std::size_t>(state));
}

bool is_intervention(const Fact& fact) {
    if (const auto* test = std::get_if<UnitTest>(&fact)) {
        return test->judgement.verdict == Verdict::retake || test->occasion == Occasion::cleaned ||
               test->occasion == Occasion::retest;
    }
    const auto* golden = std::get_if<GoldenCopy>(&fact);
    return (golden != nullptr && !golden->reason.empty()) || std::holds_alternative<Ruling>(fact) ||
           std::holds_alternative<Override>(fact) || std::holds_alternative<Voiding>(fact) ||
           std::holds_alternative<Repair>(fact) || std::holds_alternative<Return>(fact);
}

}  // namespace

void add_coverage(Sections& sections, const LotView& view) {
    if (view.units.size() == 0) {
        return;
    }
    const auto& say = view.say;
    Table table{{{say("Item", "項目"), 3},
                 {say("Class", "等級")},
                 {say("Camera", "相機"), 0.9},
                 {say("Person", "人工"), 0.9},
                 {say("Not judged", "未判定"), 1.1},
                 {say("Why not", "原因"), 2.8}}};
    for (const auto& row : coverage_of(view.units, view.dossier.standard)) {
        const auto reason = row.reason.empty() ? say("no by-eye checklist recorded", "未記錄目視檢查表") : row.reason;
        table.rows.push_back({view.item(row.check.item), word_for(say, row.check.level), count_or_dash(row.by_camera),
                              count_or_dash(row.by_person), count_or_dash(row.not_judged, Tone::caution),
                              row.not_judged > 0 ? reason : ""});
    }
    add_unless_empty(sections, say("Who judged what", "各項目判定方式"), std::move(table),
                     say("In units.", "單位：件。"));
}

void add_photographs(Sections& sections, const LotView& view) {
    const auto& say = view.say;
    Table table{{{say("Serial", "序號"), 1.6},
                 {say("Photographs", "照片")},
                 {say("Dots seen on", "見亮點數")},
                 {say("Seen off", "見暗點數")},
                 {say("Both ways", "亮暗皆見")},
                 {say("Files", "檔案"), 2}}};
    for (const auto& unit : view.units) {
        if (const auto& tried = unit.deciding->judgement.dots_tried; tried && table.rows.size() < max_units_on_paper) {
            constexpr std::size_t name_digits = 16;
            std::vector<std::string> files;
            for (const auto& photograph : unit.deciding->photographs) {
                files.push_back(photograph.file.substr(0, name_digits));
            }
            table.rows.push_back({unit.serial, static_cast<int>(files.size()), tried->on, tried->off,
                                  Cell(tried->both_ways, tried->both_ways < tried->dots ? Tone::caution : Tone::plain),
                                  listed(say, files)});
        }
    }
    const int dots = view.dossier.glass.rows() * view.dossier.glass.columns();
    add_unless_empty(sections, say("What the photographs tried", "照片涵蓋範圍"), std::move(table),
                     say(format("The module has {} dots. One that was seen only one way may be stuck that way.", dots),
                         format("模組共 {} 點。只見過一種狀態的點，可能卡在該狀態。", dots)));
}

void add_room(Sections& sections, const LotView& view) {
    const auto& say = view.say;
    Table table{{{say("Condition", "項目"), 1.6},
                 {say("Reading", "讀值")},
                 {say("Range", "規定範圍"), 1.1},
                 {say("Result", "結果")},
                 {say("Recorded", "記錄"), 2.2}}};
    for (const auto& room : view.lot.all<Room>()) {
        for (const auto& condition : room_conditions(view.dossier.glass.backlight != Backlight::none)) {
            if (const auto value = (*room).*condition.reading) {
                const auto range = condition.least > 0 ? format("{:g} – {:g}", condition.least, condition.most)
                                                       : format("< {:g}", condition.most);
                table.rows.push_back({say(condition.title, condition.title_zh),
                                      format("{:g} {}", *value, condition.unit), range + " " + condition.unit,
                                      condition.allows(*value) ? Cell(say("in range", "符合"))
                                                               : Cell(say("out of range", "超出範圍"), Tone::bad),
                                      local_text(room.entry->at) + ", " + room.entry->by});
            }
        }
    }
    add_unless_empty(sections, say("The room", "檢驗環境"), std::move(table));
}

void add_reliability(Sections& sections, const LotView& view) {
    const auto& say = view.say;
    Table tests{{{say("Test", "試驗"), 2.2},
                 {say("Condition", "條件"), 1.5},
                 {say("In", "投入"), 2},
                 {say("Out", "取出"), 2},
                 {say("Done / required", "實際／規定"), 1.4},
                 {say("Result", "結果"), 1.2}}};
    Table specimens{{{say("Test", "試驗"), 0.4},
                     {say("Serial", "序號")},
                     {say("Before", "試驗前"), 2},
                     {say("After", "試驗後"), 2}}};
    for (const auto& trial : trials_of(view.lot, view.units)) {
        const auto& test = reliability_tests.at(trial.in->test - 1);
        const auto out = trial.out ? *trial.out : ChamberOut{};
        tests.rows.push_back({format("{} {}", trial.in->test, say(test.title, test.title_zh)), trial.in->condition,
                              local_text(trial.in->since), or_dash(trial.out ? local_text(out.since) : ""),
                              trial.in->cycles > 0
                                  ? format("{} / {} {}", out.cycles, trial.in->cycles, say("cycles", "循環"))
                                  : format("{:g} / {} h", out.hours, trial.in->hours),
                              trial_word(say, trial.state())});
        for (const auto& [serial, before, after] : trial.specimens) {
            specimens.rows.push_back({trial.in->test, serial, result_of(view, before), result_of(view, after)});
        }
    }
    add_unless_empty(sections, say("Reliability tests", "可靠度試驗"), std::move(tests),
                     say("The function test follows 4 hours at room conditions. These units do not ship.",
                         "取出後於常溫常濕放置 4 小時再做功能測試。試驗品不得出貨。"));
    add_unless_empty(sections, say("Before and after", "試驗前後比較"), std::move(specimens));
}

void add_shipments(Sections& sections, const LotView& view) {
    const auto& say = view.say;
    Table table{{{say("Shipment", "出貨單"), 1.3},
                 {say("Customer", "客戶"), 2},
                 {say("Order", "訂單")},
                 {say("Date", "日期")},
                 {say("Quantity", "數量"), 0.8},
                 {say("Warranty ends", "保固到期日"), 1.1}}};
    for (const auto& shipment : view.lot.all<Shipment>()) {
        table.rows.push_back({shipment_name(view.lot, shipment->number), shipment->customer, or_dash(shipment->order),
                              shipment->date, shipment->quantity, shipment->warranty_end});
    }
    const auto& stock = view.stock;
    add_unless_empty(
        sections, say("Shipments", "出貨紀錄"), std::move(table),
        say(format("{} shipped, {} withheld, {} left.", stock.shipped(), stock.withheld(), stock.left()),
            format("已出貨 {} 件，扣留 {} 件，剩餘 {} 件。", stock.shipped(), stock.withheld(), stock.left())));
}

void add_interventions(Sections& sections, const LotView& view) {
    const auto& say = view.say;
    Table table{{{say("When", "時間"), 1.3}, {say("Who", "人員")}, {say("What", "內容"), 4}}};
    const bool ruled = !view.lot.all<Ruling>().empty();
    for (const auto& entry : view.lot.entries()) {
        if (is_intervention(entry->fact) || (ruled && std::holds_alternative<Closing>(entry->fact))) {
            table.rows.push_back({local_text(entry->at), entry->by, entry_text(say, view.lot, *entry)});
        }
    }
    add_unless_empty(sections, say("Rulings and corrections", "裁定與更正紀錄"), std::move(table));
}

void add_units(Sections& sections, const LotView& view) {
    const auto& say = view.say;
    Table brief{{{say("No.", "編號"), 0.55},
                 {say("Serial", "序號"), 1.9},
                 {say("Verdict", "判定")},
                 {say("Judged by", "判定方式"), 1.1}}};
    Table full{brief.columns};
    full.columns.insert(full.columns.end(), {{say("Item", "項目")},
                                             {say("Now", "現況")},
                                             {say("Inspector", "檢驗員")},
                                             {say("Time", "時間")},
                                             {say("Note", "備註")},
                                             {say("Shipment", "出貨單")}});
    for (const auto& unit : view.units) {
        const auto judge = unit.overridden ? say("supervisor", "主管") : judge_of(say, *unit.deciding);
        std::vector<Cell> row{Cell(unit.number, Tone::faint), unit.serial, word_for(say, unit.counted.verdict), judge};
        if (brief.rows.size() < max_units_on_paper) {
            brief.rows.push_back(row);
        }
        const auto shipment = view.stock.shipment_of(unit.serial);
        row.insert(row.end(),
                   {unit.counted.item.empty() ? "" : view.item(unit.counted.item), word_for(say, unit.standing.verdict),
                    unit.deciding.entry->by, local_text(unit.deciding.entry->at), unit.deciding->note,
                    shipment ? shipment_name(view.lot, shipment->number) : ""});
        full.rows.push_back(std::move(row));
    }
    if (full.rows.empty()) {
        return;
    }
    const auto title = say("Units in the order drawn", "各件檢驗結果（依抽樣順序）");
    const auto rest = say("The rest are in the XLSX, CSV and JSON reports.", "其餘見 XLSX、CSV 或 JSON 報告。");
    sections.push_back({title, folded(brief, 2), brief.rows.size() < full.rows.size() ? rest : "", Medium::paper});
    sections.push_back({title, std::move(full), "", Medium::spreadsheet});
}

}  // namespace lcdqc::reports
