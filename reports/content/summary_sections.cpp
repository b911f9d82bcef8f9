#include <fmt/format.h>

#include <algorithm>

#include "inspection/lots/coverage.hpp"
#include "inspection/lots/reliability.hpp"
#include "reports/content/voucher_sections.hpp"

namespace lcdqc::reports {
namespace {

using fmt::format;
using namespace lots;

std::vector<std::string> inspectors(const LotView& view) {
    std::vector<std::string> names;
    for (const auto& unit : view.units) {
        if (std::ranges::count(names, unit.deciding.entry->by) == 0) {
            names.push_back(unit.deciding.entry->by);
        }
    }
    return names.empty() ? std::vector{view.lot.entries().front()->by} : names;
}

template <typename Test>
std::vector<std::string> serials_where(const LotView& view, Test test) {
    std::vector<std::string> serials;
    for (const auto& unit : view.units) {
        if (test(unit)) {
            serials.push_back(unit.serial);
        }
    }
    return serials;
}

std::string judged_by(const LotView& view) {
    const auto count = [&](auto test) {
        return std::ranges::count_if(view.units, [&](const Unit& unit) { return test(*unit.deciding); });
    };
    const auto by_camera = count([](const UnitTest& test) { return test.by_station_camera(); });
    const auto by_person = count([](const UnitTest& test) { return test.judge == Judge::person; });
    const auto photographed = view.units.size() - by_camera - by_person;
    std::vector<std::string> parts;
    if (photographed > 0) {
        parts.push_back(view.say(format("{} from photographs", photographed), format("照片 {} 件", photographed)));
    }
    if (photographed == 0 || by_camera + by_person > 0) {
        parts.push_back(view.say(format("{} by camera, {} by a person", by_camera, by_person),
                                 format("相機 {} 件，人工 {} 件", by_camera, by_person)));
    }
    return format("{}", fmt::join(parts, view.say(", ", "，")));
}

Section production_result(const LotView& view) {
    const auto& say = view.say;
    const int tested = view.units.size();
    const auto repaired = std::ranges::count_if(view.units, [](const Unit& unit) { return !unit.repairs.empty(); });
    const auto good =
        std::ranges::count_if(view.units, [](const Unit& unit) { return unit.standing.verdict == Verdict::pass; });
    const auto percent = [&](long count) { return decimal(100.0 * count / std::max(tested, 1), 1); };
    return {say("Yield", "良率"), Table{{{say("Tested", "測試數")},
                                         {say("Major", "主要缺點")},
                                         {say("Minor", "次要缺點")},
                                         {say("First-pass yield, %", "直通率 %"), 1.5},
                                         {say("Repaired", "維修數")},
                                         {say("Good now", "現有良品")},
                                         {say("Final yield, %", "最終良率 %"), 1.3}},
                                        {{tested, view.tally.major.found, view.tally.minor.found,
                                          percent(tested - view.tally.failed), repaired, good, percent(good)}}}};
}

void note_not_judged(Notes& notes, const LotView& view) {
    std::vector<std::string> items;
    for (const auto& row : coverage_of(view.units, view.dossier.standard)) {
        if (row.not_judged > 0) {
            const auto some =
                view.say(format(" (on {} of the units)", row.not_judged), format("（{} 件）", row.not_judged));
            items.push_back(view.item(row.check.item) + (row.not_judged < view.units.size() ? some : ""));
        }
    }
    if (!items.empty()) {
        notes.lines.emplace_back(
            format("{}{}", view.say("Not judged: ", "未判定項目："), fmt::join(items, view.say("; ", "；"))),
            Tone::caution);
    }
}

void note_photographs(Notes& notes, const LotView& view) {
    const auto& say = view.say;
    int photographed = 0;
    int part_tried = 0;
    std::map<FileName, std::string> serials_by_file;
    std::vector<std::string> shared;
    for (const auto& unit : view.units) {
        const auto& tried = unit.deciding->judgement.dots_tried;
        photographed += tried ? 1 : 0;
        part_tried += tried && tried->both_ways < tried->dots && unit.counted.verdict == Verdict::pass ? 1 : 0;
        for (const auto& photograph : unit.deciding->photographs) {
            if (const auto [first, is_new] = serials_by_file.emplace(photograph.file, unit.serial); !is_new) {
                shared.push_back(first->second + " = " + unit.serial);
                break;
            }
        }
    }
    if (photographed > 0) {
        notes.lines.emplace_back(
            say(format("Judged from photographs, with no golden sample, shift check or gauge study: {} of the units",
                       photographed),
                format("以照片判定，未使用標準樣品，亦未經開班點檢與量測系統分析：{} 件", photographed)),
            Tone::caution);
    }
    if (part_tried > 0) {
        notes.lines.emplace_back(
            say(format("Passed without every dot being seen both on and off: {} of the units", part_tried),
                format("判定合格，但並非每一點都見過亮與暗：{} 件", part_tried)),
            Tone::caution);
    }
    if (!shared.empty()) {
        notes.lines.emplace_back(
            say("One photograph stands for two units: ", "同一張照片用於兩件模組：") + listed(say, shared), Tone::bad);
    }
}

void note_room(Notes& notes, const LotView& view) {
    const auto& say = view.say;
    const auto rooms = view.lot.all<Room>();
    std::vector<std::string> missing;
    for (const auto& condition : room_conditions(view.dossier.glass.backlight != Backlight::none)) {
        const auto title = say(condition.title, condition.title_zh);
        if (std::ranges::none_of(rooms, [&](const auto& room) { return ((*room).*condition.reading).has_value(); })) {
            missing.push_back(key_of(title));
        }
        for (const auto& room : rooms) {
            if (const auto value = (*room).*condition.reading; value && !condition.allows(*value)) {
                notes.lines.emplace_back(say(format("{} was out of range: {:g} {}", title, *value, condition.unit),
                                             format("{}超出範圍：{:g} {}", title, *value, condition.unit)),
                                         Tone::bad);
            }
        }
    }
    if (!missing.empty()) {
        notes.lines.emplace_back(
            say("The room's conditions were not recorded: ", "環境條件未記錄：") + listed(say, missing), Tone::caution);
    }
}

}  // namespace

void add_lot_facts(Sections& sections, const LotView& view) {
    const auto& say = view.say;
    const auto& terms = view.terms;
    const auto closing = view.lot.closing();
    Facts facts{{{say("Lot", "批號"), terms.lot},
                 {say("Lot size", "批量"), terms.size},
                 {say("Module", "型號"), terms.module},
                 {say("Description", "品名"), or_dash(view.dossier.description)},
                 {say("Supplier", "供應商"), or_dash(terms.supplier)},
                 {say("Order", "訂單"), or_dash(terms.order)},
                 {say("Lot date", "進料日期"), terms.date},
                 {say("Decided", "判定時間"), or_dash(closing ? local_text(closing.entry->at) : "")},
                 {say("Inspector", "檢驗員"), listed(say, inspectors(view))},
                 {say("Standard", "檢驗標準"), view.dossier.standard.name},
                 {say("Units inspected", "檢驗數"), view.tally.inspected},
                 {say("Judged", "判定方式"), judged_by(view)}}};
    if (const auto golden = view.lot.last<GoldenCopy>()) {
        facts.pairs.emplace_back(say("Golden sample", "標準樣品"), golden->file.substr(0, 16));
        facts.pairs.emplace_back(say("Protective film", "保護膜"),
                                 golden->protective_film ? say("on", "有") : say("off", "無"));
    }
    add_voucher_facts(facts, view);
    if (!terms.resubmits.empty()) {
        facts.pairs.emplace_back(say("Resubmission of", "原拒收批號"), terms.resubmits);
    }
    if (const auto& where = view.lot.whereabouts(); !where.station.empty()) {
        facts.pairs.emplace_back(say("Station", "工作站"),
                                 where.opened_at + (where.station == where.opened_at ? "" : " → " + where.station));
    }
    sections.push_back({say("Lot", "批次資料"), std::move(facts)});
}

void add_result(Sections& sections, const LotView& view) {
    const auto& say = view.say;
    const auto& terms = view.terms;
    if (terms.mode == Mode::production) {
        sections.push_back(production_result(view));
        return;
    }
    Table table{{{say("Class", "缺點等級")},
                 {"AQL", 0.7},
                 {say("Severity", "嚴格度"), 1.1},
                 {say("Sample n", "樣本數 n")},
                 {say("Inspected", "已檢驗")},
                 {say("Allowed, Ac", "允收數 Ac"), 1.15},
                 {say("Rejects at, Re", "拒收數 Re"), 1.3},
                 {say("Found", "不良數"), 0.8},
                 {say("Result", "結果"), 1.2}}};
    auto note = say(format("ANSI/ASQ Z1.4, single sampling, level {}, code letter {}{}.", name_of(terms.level),
                           terms.major.plan.letter, terms.zero_acceptance ? ", zero acceptance" : ""),
                    format("ANSI/ASQ Z1.4 單次抽樣，檢驗水準 {}，樣本代字 {}{}。", name_of(terms.level),
                           terms.major.plan.letter, terms.zero_acceptance ? "，零收一退" : ""));
    for (const auto level : {Level::major, Level::minor}) {
        const auto& [aql, severity, grounds, plan] = terms.of(level);
        const auto& own = view.tally.of(level);
        const auto result = word_for(say, own.outcome);
        table.rows.push_back({word_for(say, level), sampling::aql_text(aql), word_for(say, severity), plan.n,
                              std::min(view.tally.inspected, plan.n), plan.ac, plan.re,
                              Cell(own.found, own.found > plan.ac ? result.tone : Tone::plain), result});
        if (grounds.cause != sampling::Cause::start) {
            note += format(fmt::runtime(say(" {} is on {} inspection: {}.", "{}採{}：{}。")), word_for(say, level),
                           word_for(say, severity), grounds_text(say, grounds));
        }
    }
    sections.push_back({say("Sampling plan and result", "抽樣計畫與結果"), std::move(table), note});
}

void add_points_to_note(Sections& sections, const LotView& view) {
    const auto& say = view.say;
    Notes notes;
    const auto note_units = [&](const std::string& lead, Tone tone, auto test) {
        if (const auto serials = serials_where(view, test); !serials.empty()) {
            notes.lines.emplace_back(lead + listed(say, serials), tone);
        }
    };
    if (!view.lot.whereabouts().namesakes.empty()) {
        notes.lines.emplace_back(
            say("Another station's lot has this number too; this one's id is ", "另一工作站有相同批號；本批識別碼為 ") +
                view.lot.id(),
            Tone::caution);
    }
    note_units(say("Failed, and barred from shipping: ", "不合格，禁止出貨："), Tone::bad,
               [](const Unit& unit) { return unit.standing.verdict != Verdict::pass; });
    note_units(say("Verdict overridden by a supervisor: ", "經主管改判："), Tone::caution,
               [](const Unit& unit) { return static_cast<bool>(unit.overridden); });
    note_units(say("Marginal findings that nobody confirmed: ", "臨界缺點未經人工確認："), Tone::caution,
               [](const Unit& unit) { return unit.has_marginal_finding() && !unit.confirmed && !unit.overridden; });
    note_not_judged(notes, view);
    note_photographs(notes, view);
    note_vouchers(notes, view);
    for (const auto& trial : trials_of(view.lot, view.units)) {
        if (trial.state() == TrialState::failed) {
            notes.lines.emplace_back(say(format("Reliability test {} failed", trial.in->test),
                                         format("可靠度試驗 {} 不合格", trial.in->test)),
                                     Tone::bad);
        }
    }
    note_room(notes, view);
    if (const auto voided = view.lot.all<Voiding>().size(); voided > 0) {
        notes.lines.emplace_back(
            say(format("Entries voided by a supervisor: {}", voided), format("經主管作廢之紀錄：{} 筆", voided)),
            Tone::caution);
    }
    if (notes.lines.empty()) {
        notes.lines.emplace_back(
            say("None: every item was judged, and the room was in range.", "無：所有項目均已判定，環境條件符合規定。"),
            Tone::good);
    }
    sections.push_back({say("Points to note", "注意事項"), std::move(notes)});
}

}  // namespace lcdqc::reports
