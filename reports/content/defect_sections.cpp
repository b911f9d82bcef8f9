#include <fmt/format.h>

#include <algorithm>

#include "reports/content/lot_sections.hpp"

namespace lcdqc::reports {
namespace {

using fmt::format;
using namespace lots;

constexpr std::size_t max_cards = 150;

/// One thing wrong with one unit, as a camera measured it or a person saw it.
struct Sighting {
    const Unit* unit = nullptr;
    const Entry* entry = nullptr;
    Defect defect;
    std::string occasion;
    std::string note;
    const Finding* finding = nullptr;
    std::vector<FileName> pictures;

    [[nodiscard]] bool rejects() const { return finding == nullptr || finding->rejects; }
    [[nodiscard]] std::string judge(const Say& say) const {
        return finding != nullptr ? judge_of(say, std::get<UnitTest>(entry->fact)) : say("person", "人工");
    }
    [[nodiscard]] Tone tone() const {
        return !rejects() ? Tone::faint : defect.level == Level::major ? Tone::bad : Tone::caution;
    }
};

std::vector<Sighting> sightings_of(const LotView& view) {
    std::vector<Sighting> all;
    for (const auto& unit : view.units) {
        for (const auto& test : unit.tests) {
            const auto occasion = word_for(view.say, test->occasion);
            for (std::size_t at = 0; const auto& finding : test->judgement.findings) {
                std::vector pictures{at < test->crops.size() ? test->crops[at] : "", test->view};
                std::erase(pictures, "");
                all.push_back({&unit,
                               test.entry,
                               {item_of(finding), finding.level},
                               occasion,
                               finding.detail,
                               &finding,
                               pictures});
                ++at;
            }
            for (const auto& defect : test->seen) {
                all.push_back({&unit, test.entry, defect, occasion, test->note});
            }
        }
        for (const auto& check : unit.checks) {
            for (const auto& defect : check->seen) {
                all.push_back({&unit, check.entry, defect, view.say("checklist", "目視檢查表"), check->note});
            }
        }
        if (const auto word = unit.overridden; word && word->verdict != Verdict::pass) {
            const Defect defect{word->item, word->verdict == Verdict::major ? Level::major : Level::minor};
            all.push_back({&unit, word.entry, defect, view.say("override", "主管改判"), word->reason});
        }
    }
    return all;
}

/// What became of it.
std::string standing_of(const LotView& view, const Sighting& sighting) {
    const auto& say = view.say;
    const auto& unit = *sighting.unit;
    const auto* test = std::get_if<UnitTest>(&sighting.entry->fact);
    std::vector<std::string> parts{key_of(word_for(say, sighting.defect.level))};
    if (!sighting.rejects()) {
        parts = {say("within its allowance", "在允收範圍內")};
    } else if (unit.overridden && unit.overridden.entry->order > sighting.entry->order) {
        parts.push_back(say("overridden", "已改判"));
    } else if (test != nullptr && sighting.entry != unit.deciding.entry) {
        parts.push_back(test->occasion == Occasion::first ? say("before cleaning, not counted", "清潔前，不計入")
                                                          : sighting.occasion + say(", not counted", "，不計入"));
    } else if (unit.number > view.terms.of(sighting.defect.level).plan.n) {
        parts.push_back(say("beyond its class's sample", "在該等級樣本之外"));
    }
    if (sighting.finding != nullptr && sighting.finding->marginal) {
        parts.push_back(unit.confirmed ? say("marginal, confirmed by ", "臨界，確認人 ") + unit.confirmed.entry->by
                                       : say("marginal, not confirmed", "臨界，未確認"));
    }
    return listed(say, parts);
}

Card card_of(const LotView& view, const Sighting& sighting, std::size_t number) {
    const auto& say = view.say;
    const auto& unit = *sighting.unit;
    Card card{.heading = {format("#{}  {}{}", number, say("Item ", "項目 "), view.item(sighting.defect.item)),
                          sighting.tone()}};
    auto& facts = card.facts.pairs;
    facts.emplace_back(say("Unit", "序號"),
                       unit.serial + say(format(" (no. {})", unit.number), format("（第 {} 件）", unit.number)));
    facts.emplace_back(say("Class", "等級"), standing_of(view, sighting));
    if (const auto* finding = sighting.finding) {
        facts.emplace_back(say("Measured", "量測值"), measured(say, *finding));
        facts.emplace_back(say("Limit", "規格"), allowed(say, finding->measure));
        if (finding->place) {
            facts.emplace_back(say("Place", "位置"),
                               format("x {:.1f} mm, y {:.1f} mm", finding->place->x_mm, finding->place->y_mm));
        }
    } else {
        facts.emplace_back(say("Judged", "判定"), say("by eye, by ", "人工目視：") + sighting.entry->by);
    }
    if (!sighting.note.empty()) {
        facts.emplace_back(say("Seen", "說明"), sighting.note);
    }
    for (const auto& name : sighting.pictures) {
        if (auto picture = view.dossier.picture(name)) {
            card.pictures.push_back(std::move(*picture));
        } else {
            facts.emplace_back(say("Picture", "照片"), Cell(say("missing or changed", "遺失或遭更動"), Tone::bad));
        }
    }
    return card;
}

Table table_of(const LotView& view, const std::vector<Sighting>& sightings) {
    const auto& say = view.say;
    Table table{{{"#"},
                 {say("Serial", "序號")},
                 {say("Item", "項目")},
                 {say("Class", "等級")},
                 {say("Occasion", "時機")},
                 {say("Judged by", "判定方式")},
                 {say("Inspector", "檢驗員")},
                 {say("Seen", "說明")},
                 {say("Measured", "量測值")},
                 {say("Limit", "規格")},
                 {"x, mm"},
                 {"y, mm"},
                 {say("Pictures", "照片")}}};
    for (int number = 0; const auto& sighting : sightings) {
        const auto* finding = sighting.finding;
        const Place* place = finding != nullptr && finding->place ? &*finding->place : nullptr;
        table.rows.push_back({++number, sighting.unit->serial, view.item(sighting.defect.item),
                              standing_of(view, sighting), sighting.occasion, sighting.judge(say), sighting.entry->by,
                              sighting.note, finding != nullptr ? measured(say, *finding) : "",
                              finding != nullptr ? allowed(say, finding->measure) : "",
                              place ? decimal(place->x_mm, 2) : Cell(), place ? decimal(place->y_mm, 2) : Cell(),
                              listed(say, sighting.pictures)});
    }
    return table;
}

}  // namespace

void add_defects(Sections& sections, const LotView& view) {
    const auto& say = view.say;
    auto sightings = sightings_of(view);
    if (sightings.empty()) {
        return;
    }
    std::ranges::stable_sort(sightings, std::greater{},
                             [](const Sighting& one) { return std::pair(one.rejects(), one.defect.level); });
    Cards cards;
    DefectMap map{view.dossier.glass};
    for (std::size_t number = 0; const auto& sighting : sightings) {
        const bool shown = ++number <= max_cards;
        if (shown) {
            cards.cards.push_back(card_of(view, sighting, number));
        }
        if (sighting.finding != nullptr && sighting.finding->place) {
            map.marks.push_back({*sighting.finding->place, {shown ? format("#{}", number) : "", sighting.tone()}});
        }
    }
    const auto title = say("Defects", "缺點明細");
    const auto more = sightings.size() - cards.cards.size();
    sections.push_back({title, std::move(cards),
                        more == 0 ? ""
                                  : say(format("{} more are in the XLSX, CSV and JSON reports.", more),
                                        format("其餘 {} 筆見 XLSX、CSV 或 JSON 報告。", more))});
    sections.push_back({title, table_of(view, sightings), "", Medium::spreadsheet});
    if (!map.marks.empty()) {
        sections.push_back({say("Where the defects fell", "缺點分布圖"), std::move(map),
                            say("The viewing area, to scale. Places are from the top-left corner of the active area.",
                                "可視區，依比例繪製。位置自有效顯示區左上角起算。")});
    }
}

}  // namespace lcdqc::reports
