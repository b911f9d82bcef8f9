#include "inspection/gauge/stored_json.hpp"

#include "inspection/lots/json_forms.hpp"
#include "inspection/standard/judgement_json.hpp"

template <>
struct nlohmann::adl_serializer<lcdqc::gauge::Values> {
    static void to_json(json& out, const lcdqc::gauge::Values& values) {
        out = json::object();
        for (const auto& [quantity, value] : values) {
            if (std::isfinite(value)) {
                out[std::string(lcdqc::name_of(quantity))] = value;
            }
        }
    }
    static void from_json(const json& in, lcdqc::gauge::Values& values) {
        for (int index = 0; const auto* name : spellings(lcdqc::gauge::Quantity{})) {
            if (in.contains(name)) {
                values[static_cast<lcdqc::gauge::Quantity>(index)] = in.at(name);
            }
            ++index;
        }
    }
};

namespace lcdqc::gauge {

STORED(Drift, lamp, focus, scale)
STORED(Uptime, boot, seconds)
STORED(Term, hours, from)
STORED(Specimen, serial, judgement)
STORED(ShiftCheck, module, golden, good, bad, item, drift, shortfalls, term)
STORED(Waiver, module, reason, term)
STORED(Reference, serial, good, item, known, marginal, note)
STORED(Run, reference, by, verdict, flagged, items, measured, retake_reason)
STORED(Study, module, standard, golden, pixel_mm, origin, simulated, seed, operators, references, runs, tolerances,
       not_judged, outcome)

nlohmann::json stored_json(const ShiftCheck& check) {
    return check;
}

nlohmann::json stored_json(const Waiver& waiver) {
    return waiver;
}

nlohmann::json stored_json(const Study& study) {
    return study;
}

void read_stored(const nlohmann::json& json, ShiftCheck& check) {
    json.get_to(check);
}

void read_stored(const nlohmann::json& json, Waiver& waiver) {
    json.get_to(waiver);
}

void read_stored(const nlohmann::json& json, Study& study) {
    json.get_to(study);
}

}  // namespace lcdqc::gauge
