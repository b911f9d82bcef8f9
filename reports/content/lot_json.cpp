#include "reports/content/lot_json.hpp"

#include <nlohmann/json.hpp>

#include "inspection/lots/coverage.hpp"
#include "inspection/lots/fact_json.hpp"
#include "inspection/sampling/risk.hpp"
#include "reports/content/entry_text.hpp"
#include "reports/content/voucher_sections.hpp"

namespace lcdqc::reports {
namespace {

using nlohmann::json;
using namespace lots;

constexpr Say english;

template <typename Range, typename Convert>
json list(const Range& range, Convert convert) {
    auto array = json::array();
    for (const auto& element : range) {
        array.push_back(convert(element));
    }
    return array;
}

template <typename Value>
json entries_json(const Lot& lot, const std::vector<Noted<Value>>& entries) {
    return list(entries, [&](const auto& noted) { return entry_json(lot, *noted.entry); });
}

template <typename Value>
json entry_or_null(const Lot& lot, Noted<Value> noted) {
    return noted ? entry_json(lot, *noted.entry) : json();
}

json class_json(const Opening& terms, const Tally& tally, Level level) {
    const auto& [aql, severity, grounds, plan] = terms.of(level);
    if (terms.mode == Mode::production) {
        return {
            {"severity", nullptr}, {"n", plan.n}, {"ac", nullptr}, {"re", nullptr}, {"found", tally.of(level).found}};
    }
    auto own = plan_json(plan, aql, severity);
    own.update({{"why", grounds_text(english, grounds)},
                {"found", tally.of(level).found},
                {"serials", tally.of(level).serials},
                {"outcome", name_of(tally.of(level).outcome)}});
    return own;
}

json room_json(const Dossier& dossier) {
    json room;
    for (const auto& condition : room_conditions(dossier.glass.backlight != Backlight::none)) {
        auto& readings = room[condition.key] = json::array();
        for (const auto& noted : dossier.lot.all<Room>()) {
            if (const auto value = (*noted).*condition.reading) {
                readings.push_back({{"value", *value},
                                    {"in_range", condition.allows(*value)},
                                    {"at", utc_text(noted.entry->at)},
                                    {"by", noted.entry->by}});
            }
        }
    }
    return room;
}

}  // namespace

json plan_json(const sampling::Plan& plan, double aql, sampling::Severity severity) {
    const auto risk = sampling::risk_of(plan, aql);
    return {{"letter", std::string(1, plan.letter)},
            {"n", plan.n},
            {"ac", plan.ac},
            {"re", plan.re},
            {"aql", aql},
            {"severity", name_of(severity)},
            {"makers_risk_percent", *decimal(100 * risk.makers_share, 2).number},
            {"limiting_quality_percent", *decimal(risk.limiting_percent, 3).number}};
}

json lot_json(const Lot& lot) {
    const auto& terms = lot.terms();
    const auto tally = tally_of(lot);
    json out{{"lot", terms.lot},
             {"id", lot.id()},
             {"module", terms.module},
             {"supplier", terms.supplier},
             {"order", terms.order},
             {"date", terms.date},
             {"size", terms.size},
             {"mode", name_of(terms.mode)},
             {"level", name_of(terms.level)},
             {"zero_acceptance", terms.zero_acceptance},
             {"resubmits", terms.resubmits.empty() ? json() : json(terms.resubmits)},
             {"opened_by", lot.entries().front()->by},
             {"state", name_of(lot.state())},
             {"decision", lot.closing() ? json(name_of(lot.closing()->state)) : json()},
             {"sample", terms.sample_size()},
             {"inspected", tally.inspected},
             {"failed", tally.failed},
             {"reason", reason_for(english, lot, tally)},
             {"major", class_json(terms, tally, Level::major)},
             {"minor", class_json(terms, tally, Level::minor)}};
    if (terms.mode == Mode::production && tally.inspected > 0) {
        out["first_pass_yield_percent"] = 100.0 * (tally.inspected - tally.failed) / tally.inspected;
    }
    if (const auto& [opened_at, station, here, namesakes] = lot.whereabouts(); !station.empty()) {
        out.update({{"origin", opened_at}, {"station", station}, {"here", here}, {"namesakes", namesakes}});
    }
    return out;
}

json stocked_lot_json(const Lot& lot) {
    const Units units(lot);
    const Stock stock(lot, units);
    auto out = lot_json(lot);
    out.update({{"shipped", stock.shipped()}, {"withheld", stock.withheld()}, {"left", stock.left()}});
    return out;
}

json entry_json(const Lot& lot, const Entry& entry) {
    auto out = std::holds_alternative<Papers>(entry.fact) ? json::object() : fact_to_json(entry.fact);
    out.update({{"id", entry.id},
                {"type", fact_types.at(entry.fact.index())},
                {"at", utc_text(entry.at)},
                {"by", entry.by},
                {"text", entry_text(english, lot, entry)},
                {"void", static_cast<bool>(lot.voiding_of(entry))}});
    return out;
}

json unit_json(const Lot& lot, const Unit& unit) {
    return {{"lot", lot.name()},
            {"lot_id", lot.id()},
            {"serial", unit.serial},
            {"number", unit.number},
            {"verdict", name_of(unit.counted.verdict)},
            {"item", unit.counted.item},
            {"standing", name_of(unit.standing.verdict)},
            {"judged_by", name_of(unit.deciding->judge)},
            {"inspector", unit.deciding.entry->by},
            {"marginal", unit.has_marginal_finding()},
            {"confirmed", static_cast<bool>(unit.confirmed)},
            {"override", entry_or_null(lot, unit.overridden)},
            {"tests", entries_json(lot, unit.tests)},
            {"checks", list(unit.checks, [](const auto& check) { return check.entry->id; })},
            {"repairs", entries_json(lot, unit.repairs)}};
}

json shipment_json(const Lot& lot, Noted<Shipment> shipment) {
    auto out = entry_json(lot, *shipment.entry);
    out.update({{"shipment", shipment_name(lot, shipment->number)},
                {"lot", lot.name()},
                {"lot_id", lot.id()},
                {"module", lot.terms().module},
                {"supplier", lot.terms().supplier}});
    return out;
}

json return_json(const Lot& lot, Noted<Return> returned) {
    auto out = entry_json(lot, *returned.entry);
    out.update({{"lot", lot.name()}, {"shipment", shipment_name(lot, returned->shipment)}});
    for (const auto& shipment : lot.all<Shipment>()) {
        if (shipment->number == returned->shipment) {
            out.update({{"customer", shipment->customer}, {"warranty_end", shipment->warranty_end}});
        }
    }
    return out;
}

json trial_json(const Lot& lot, const Trial& trial) {
    return {{"test", trial.in->test},
            {"title", reliability_tests.at(trial.in->test - 1).title},
            {"state", name_of(trial.state())},
            {"in", entry_or_null(lot, trial.in)},
            {"out", entry_or_null(lot, trial.out)},
            {"units", list(trial.specimens, [&](const Trial::Specimen& one) {
                 return json{{"serial", one.serial},
                             {"before", entry_or_null(lot, one.before)},
                             {"after", entry_or_null(lot, one.after)}};
             })}};
}

json report_json(const Dossier& dossier) {
    const LotView view(dossier, Language::english);
    const auto& lot = dossier.lot;
    Sections notes;
    add_points_to_note(notes, view);
    auto others = json::array();
    for (const auto& entry : lot.entries()) {
        const auto* test = std::get_if<UnitTest>(&entry->fact);
        if (test == nullptr || test->judgement.verdict == Verdict::retake || lot.voiding_of(*entry)) {
            others.push_back(entry_json(lot, *entry));
        }
    }
    const auto coverage_json = [](const Coverage& row) {
        return json{{"item", row.check.item},  {"title", row.check.title},     {"camera", row.by_camera},
                    {"person", row.by_person}, {"not_judged", row.not_judged}, {"reason", row.reason}};
    };
    auto out = stocked_lot_json(lot);
    out.update(
        {{"standard", dossier.standard.name},
         {"notes", list(std::get<Notes>(notes.front().body).lines, [](const Cell& line) { return line.text; })},
         {"units", list(view.units, [&](const Unit& unit) { return unit_json(lot, unit); })},
         {"coverage", list(coverage_of(view.units, dossier.standard), coverage_json)},
         {"qualification", vouchers_json(dossier.vouchers)},
         {"room", room_json(dossier)},
         {"reliability", list(trials_of(lot, view.units), [&](const Trial& one) { return trial_json(lot, one); })},
         {"shipments", list(lot.all<Shipment>(), [&](const auto& one) { return shipment_json(lot, one); })},
         {"entries", others}});
    return out;
}

json switching_json(const sampling::Switching& switching) {
    return {{"severity", name_of(switching.severity())},
            {"discontinued", switching.discontinued()},
            {"why", grounds_text(english, switching.grounds())}};
}

json scorecard_json(const Review& review) {
    auto switching = review.switching.begin();
    const auto score_json = [&](const Score& score) {
        const auto& [major, minor] = *switching++;
        return json{{"supplier", score.supplier},
                    {"module", score.module},
                    {"lots", score.lots},
                    {"accepted", score.accepted},
                    {"rejected", score.rejected},
                    {"held", score.held},
                    {"released", score.released},
                    {"inspected", score.inspected},
                    {"failed", score.failed},
                    {"defective_ppm", score.defective_ppm()},
                    {"major", switching_json(major)},
                    {"minor", switching_json(minor)}};
    };
    const auto bar_json = [&](const ParetoBar& bar) {
        return json{{"module", bar.module},
                    {"item", bar.item},
                    {"units", bar.units},
                    {"title", item_title(english, review.standards.at(bar.module), bar.item)}};
    };
    const auto point_json = [](const ControlPoint& point) {
        return json{{"lot", point.lot},
                    {"date", point.date},
                    {"inspected", point.inspected},
                    {"p", point.share},
                    {"lower", point.lower_share},
                    {"upper", point.upper_share},
                    {"out_of_control", point.out_of_control()}};
    };
    return {{"suppliers", list(review.card.scores, score_json)},
            {"pareto", list(review.card.pareto, bar_json)},
            {"mean_p", review.card.mean_share},
            {"p_chart", list(review.card.p_chart, point_json)}};
}

}  // namespace lcdqc::reports
