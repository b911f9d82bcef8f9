#include "inspection/standard/judgement_json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

namespace lcdqc {
namespace {

constexpr std::array sizes{std::pair{"diameter_mm", &Finding::diameter_mm}, std::pair{"length_mm", &Finding::length_mm},
                           std::pair{"width_mm", &Finding::width_mm}};

constexpr std::array figures{std::pair{"contrast_ratio", &Figures::contrast_ratio},
                             std::pair{"swing_share", &Figures::swing_share},
                             std::pair{"uniformity_share", &Figures::uniformity_share},
                             std::pair{"brightness_share", &Figures::brightness_share},
                             std::pair{"lamp_share", &Figures::lamp_share},
                             std::pair{"blur_px", &Figures::blur_px},
                             std::pair{"pixel_mm", &Figures::pixel_mm}};

template <typename Enum>
Enum read_name(const nlohmann::json& json, const char* key, std::optional<Enum> (*lookup)(std::string_view)) {
    const auto name = json.at(key).get<std::string>();
    if (const auto value = lookup(name)) {
        return *value;
    }
    throw std::invalid_argument(std::string("unknown ") + key + " \"" + name + "\"");
}

nlohmann::json measure_json(const Measure& measure) {
    return {{"quantity", measure.quantity},
            {"value", measure.value},
            {"limit", measure.limit},
            {"bound", measure.bound == Bound::at_most ? "at-most" : "at-least"},
            {"unit", measure.unit}};
}

Measure measure_from(const nlohmann::json& json) {
    return {.quantity = json.at("quantity"),
            .value = json.at("value"),
            .limit = json.at("limit"),
            .bound = json.at("bound") == "at-most" ? Bound::at_most : Bound::at_least,
            .unit = json.at("unit")};
}

}  // namespace

void to_json(nlohmann::json& json, const Finding& finding) {
    json = {{"kind", name_of(finding.kind)},
            {"item", finding.item},
            {"level", name_of(finding.level)},
            {"rejects", finding.rejects},
            {"detail", finding.detail}};
    json.update(measure_json(finding.measure));
    if (finding.marginal) {
        json["marginal"] = true;
    }
    if (!finding.step.empty()) {
        json["step"] = finding.step;
    }
    if (const auto& place = finding.place) {
        json.update({{"x_mm", place->x_mm},
                     {"y_mm", place->y_mm},
                     {"across_mm", place->across_mm},
                     {"down_mm", place->down_mm}});
    }
    for (const auto& [key, size] : sizes) {
        if (const auto& mm = finding.*size) {
            json[key] = *mm;
        }
    }
}

void from_json(const nlohmann::json& json, Finding& finding) {
    finding = {.kind = read_name(json, "kind", kind_named),
               .item = json.at("item"),
               .level = read_name(json, "level", level_named),
               .rejects = json.at("rejects"),
               .marginal = json.value("marginal", false),
               .measure = measure_from(json),
               .detail = json.at("detail"),
               .step = json.value("step", "")};
    if (json.contains("x_mm")) {
        finding.place = Place{json.at("x_mm"), json.at("y_mm"), json.at("across_mm"), json.at("down_mm")};
    }
    for (const auto& [key, size] : sizes) {
        if (json.contains(key)) {
            finding.*size = json.at(key).get<double>();
        }
    }
}

void to_json(nlohmann::json& json, const Judgement& judgement) {
    json = {{"verdict", name_of(judgement.verdict)},
            {"findings", judgement.findings},
            {"not_judged", nlohmann::json::array()},
            {"not_judged_reasons", nlohmann::json::array()},
            {"notes", judgement.notes}};
    for (const auto& [item, reason] : judgement.not_judged) {
        if (item > 0) {
            json["not_judged"].push_back(item);
        }
        json["not_judged_reasons"].push_back({{"item", item}, {"reason", reason}});
    }
    for (const auto& [kind, measure] : judgement.electrical) {
        json["electrical"].emplace_back(measure_json(measure))["kind"] = name_of(kind);
    }
    for (const auto& [key, figure] : figures) {
        if (const auto& value = judgement.figures.*figure; value && std::isfinite(*value)) {
            json["figures"][key] = *value;
        }
    }
    if (const auto& tried = judgement.dots_tried) {
        json["dots_seen"] = {
            {"of", tried->dots}, {"on", tried->on}, {"off", tried->off}, {"both_ways", tried->both_ways}};
    }
    if (judgement.verdict == Verdict::retake) {
        json["reason"] = judgement.retake_reason;
    }
}

void from_json(const nlohmann::json& json, Judgement& judgement) {
    judgement = {.verdict = read_name(json, "verdict", verdict_named),
                 .findings = json.at("findings").get<std::vector<Finding>>(),
                 .retake_reason = json.value("reason", ""),
                 .notes = json.at("notes").get<std::vector<std::string>>()};
    for (const auto& entry : json.value("electrical", nlohmann::json::array())) {
        judgement.electrical.emplace_back(read_name(entry, "kind", kind_named), measure_from(entry));
    }
    const auto measured = json.value("figures", nlohmann::json::object());
    for (const auto& [key, figure] : figures) {
        if (measured.contains(key)) {
            judgement.figures.*figure = measured.at(key).get<double>();
        }
    }
    if (const auto seen = json.find("dots_seen"); seen != json.end()) {
        judgement.dots_tried = {seen->at("of"), seen->at("on"), seen->at("off"), seen->at("both_ways")};
    }
    for (const auto& entry : json.at("not_judged_reasons")) {
        judgement.not_judged.push_back({entry.at("item"), entry.at("reason")});
    }
}

}  // namespace lcdqc
