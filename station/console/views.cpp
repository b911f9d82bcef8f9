#include "station/console/views.hpp"

#include <nlohmann/json.hpp>

#include "inspection/lots/checklist.hpp"
#include "inspection/vision/annotate.hpp"
#include "reports/content/entry_text.hpp"
#include "reports/content/lot_json.hpp"
#include "reports/content/wording.hpp"
#include "station/workflows/session.hpp"

namespace lcdqc::console {
namespace {

using namespace lots;
using namespace reports;
using nlohmann::json;

constexpr int latest_units = 40;

json layout_json(const Glass& glass) {
    const auto [width_px, box, first_mm, pixel_mm] = view_layout(glass);
    return {{"width_px", width_px},
            {"glass_px", {box.x, box.y, box.width, box.height}},
            {"first_mm", {first_mm.x, first_mm.y}},
            {"pixel_mm", pixel_mm}};
}

json checks_json(const Say& say, const Standard& standard, const std::vector<Check>& checks) {
    auto list = json::array();
    for (const auto& check : checks) {
        list.push_back(
            {{"item", check.item}, {"title", item_title(say, standard, check.item)}, {"level", name_of(check.level)}});
    }
    return list;
}

std::vector<Check> every_check(const Standard& standard) {
    auto checks = unnumbered_checks();
    std::ranges::transform(standard.items, std::inserter(checks, checks.begin()), check_of);
    checks.push_back(electrical_check());
    return checks;
}

json test_view(const Say& say, const Lot& lot, const Standard& standard, Noted<UnitTest> test) {
    auto out = entry_json(lot, *test.entry);
    out["text"] = entry_text(say, lot, *test.entry);
    for (std::size_t index = 0; const auto& finding : test->judgement.findings) {
        out["judgement"]["findings"][index++].update({{"title", item_title(say, standard, item_of(finding))},
                                                      {"measured", measured(say, finding)},
                                                      {"allowed", allowed(say, finding.measure)}});
    }
    return out;
}

bool awaits_checklist(const Unit& unit) {
    return unit.deciding->judge == Judge::camera && unit.checks.empty();
}

bool awaits_confirmation(const Unit& unit) {
    return unit.has_marginal_finding() && !unit.confirmed;
}

}  // namespace

json lot_row(const Say& say, const Lot& lot) {
    auto out = lot_json(lot);
    out["reason"] = reason_for(say, lot, tally_of(lot));
    return out;
}

json lot_view(const Say& say, const Lot& lot) {
    const Units units(lot);
    const auto standard = workflows::standard_of(lot);
    const auto tally = tally_of(lot);
    auto out = stocked_lot_json(lot);
    out.update({{"reason", reason_for(say, lot, tally)},
                {"decidable", lot.state() == State::open && decide(lot.terms(), tally).has_value()},
                {"may_ship", may_ship(lot.state())},
                {"acts", json::array()},
                {"checklist", checks_json(say, standard, checklist_of(standard))},
                {"items", checks_json(say, standard, every_check(standard))},
                {"layout", layout_json(workflows::module_of(lot).glass)},
                {"awaiting_checklist", std::ranges::count_if(units, awaits_checklist)},
                {"awaiting_confirmation", std::ranges::count_if(units, awaits_confirmation)},
                {"latest_units", json::array()},
                {"last_test", nullptr},
                {"shipments", json::array()}});
    for (const auto level : {Level::major, Level::minor}) {
        out[name_of(level).data()]["why"] = grounds_text(say, lot.terms().of(level).grounds);
    }
    for (const auto* act : spellings(Act{})) {
        if (state_after(lot.state(), parse_name<Act>(act, "the act"))) {
            out["acts"].push_back(act);
        }
    }
    for (auto unit = units.end() - std::min(units.size(), latest_units); unit != units.end(); ++unit) {
        out["latest_units"].push_back(unit_row(say, standard, *unit));
    }
    if (const auto test = lot.last<UnitTest>()) {
        const auto* unit = units.find(test->serial);
        out["last_test"] = test_view(say, lot, standard, test);
        out["last_test"]["since_closing"] = lot.closing() && lot.closing().entry->order < test.entry->order;
        out["last_test"]["unit"] = unit != nullptr ? unit_row(say, standard, *unit) : json();
    }
    for (const auto& shipment : lot.all<Shipment>()) {
        out["shipments"].push_back(shipment_json(lot, shipment));
    }
    return out;
}

json unit_row(const Say& say, const Standard& standard, const Unit& unit) {
    const bool passed = unit.counted.verdict == Verdict::pass;
    return {{"serial", unit.serial},
            {"number", unit.number},
            {"verdict", name_of(unit.counted.verdict)},
            {"standing", name_of(unit.standing.verdict)},
            {"item", unit.counted.item},
            {"title", passed ? "" : item_title(say, standard, unit.counted.item)},
            {"judged_by", name_of(unit.deciding->judge)},
            {"inspector", unit.deciding.entry->by},
            {"overridden", static_cast<bool>(unit.overridden)},
            {"awaits_checklist", awaits_checklist(unit)},
            {"awaits_confirmation", awaits_confirmation(unit)}};
}

json unit_view(const Say& say, const Lot& lot, const Unit& unit) {
    const auto standard = workflows::standard_of(lot);
    auto out = unit_json(lot, unit);
    out.update(unit_row(say, standard, unit));
    out["tests"] = json::array();
    for (const auto& test : unit.tests) {
        out["tests"].push_back(test_view(say, lot, standard, test));
    }
    std::vector remarks{unit.overridden.entry, unit.confirmed.entry};
    std::ranges::transform(unit.checks, std::back_inserter(remarks), &Noted<EyeCheck>::entry);
    std::ranges::transform(unit.repairs, std::back_inserter(remarks), &Noted<Repair>::entry);
    out["remarks"] = json::array();
    for (const auto& entry : lot.entries()) {
        if (std::ranges::find(remarks, entry.get()) != remarks.end()) {
            out["remarks"].push_back(entry_row(say, lot, *entry));
        }
    }
    return out;
}

json switching_view(const Say& say, const sampling::Switching& switching) {
    auto out = switching_json(switching);
    out["why"] = grounds_text(say, switching.grounds());
    return out;
}

json entry_row(const Say& say, const Lot& lot, const Entry& entry) {
    return {{"id", entry.id},
            {"type", fact_types.at(entry.fact.index())},
            {"at", utc_text(entry.at)},
            {"by", entry.by},
            {"text", entry_text(say, lot, entry)},
            {"void", static_cast<bool>(lot.voiding_of(entry))}};
}

}  // namespace lcdqc::console
