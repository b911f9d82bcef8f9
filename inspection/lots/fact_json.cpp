#include "inspection/lots/fact_json.hpp"

#include "inspection/lots/json_forms.hpp"
#include "inspection/standard/judgement_json.hpp"

namespace lcdqc::sampling {

STORED(Grounds, cause, lots, by, reason)

inline void to_json(nlohmann::json& json, const Plan& plan) {
    json = {{"letter", std::string(1, plan.letter)}, {"n", plan.n}, {"ac", plan.ac}, {"re", plan.re}};
}

inline void from_json(const nlohmann::json& json, Plan& plan) {
    plan = {json.at("letter").get<std::string>().at(0), json.at("n"), json.at("ac"), json.at("re")};
}

}  // namespace lcdqc::sampling

namespace lcdqc::lots {

STORED(ClassPlan, aql, severity, grounds, plan)
STORED(Opening, lot, module, supplier, order, date, size, mode, level, zero_acceptance, major, minor, resubmits,
       resubmits_id, barred)
STORED(Papers, module_toml, standard_toml, draw)
STORED(GoldenCopy, file, protective_film, reason)
STORED(PackingList, serials)
STORED(Room, temperature_c, humidity_percent, appearance_lux, electrical_lux)
STORED(Defect, item, level)
STORED(Warrant, check, waiver, study)
STORED(KeptPhotograph, file, dots, text, step)
STORED(UnitTest, serial, occasion, judge, judgement, seen, on_bench, aborted, note, warrant, view, crops, frames,
       photographs)
STORED(EyeCheck, serials, seen, note)
STORED(Confirmation, serial)
STORED(Override, serial, verdict, item, reason)
STORED(Repair, serial, note)
STORED(ClassTally, found, outcome, serials)
STORED(Tally, inspected, failed, major, minor, late_majors, by_item)
STORED(Closing, state, tally)
STORED(Ruling, act, reason)
STORED(Shipment, number, customer, order, date, warranty_end, quantity, serials)
STORED(Return, serial, shipment, date, under_warranty, note)
STORED(ChamberIn, test, condition, hours, cycles, serials, since)
STORED(ChamberOut, test, hours, cycles, since)
STORED(Voiding, entry, reason)
STORED(FramesDropped, entries)
STORED(HandOver, from, to, note)

namespace {

template <std::size_t index = 0>
std::optional<Fact> read_fact(std::string_view type, std::string_view body) {
    if constexpr (index == fact_types.size()) {
        return std::nullopt;
    } else if (type == fact_types[index]) {
        return nlohmann::json::parse(body).get<std::variant_alternative_t<index, Fact>>();
    } else {
        return read_fact<index + 1>(type, body);
    }
}

}  // namespace

nlohmann::json fact_to_json(const Fact& fact) {
    return std::visit([](const auto& value) { return nlohmann::json(value); }, fact);
}

std::string fact_to_text(const Fact& fact) {
    return fact_to_json(fact).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::optional<Fact> fact_from_text(std::string_view type, std::string_view body) {
    return read_fact(type, body);
}

}  // namespace lcdqc::lots
