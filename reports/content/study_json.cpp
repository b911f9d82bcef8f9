#include <nlohmann/json.hpp>

#include "inspection/gauge/analysis.hpp"
#include "inspection/gauge/stored_json.hpp"
#include "reports/content/study_content.hpp"

namespace lcdqc::reports {
namespace {

using namespace gauge;
using nlohmann::json;

template <typename Value>
json or_null(const std::optional<Value>& value) {
    return value ? json(*value) : json();
}

json rate_json(const Rate& rate) {
    const auto bounds = rate.bounds();
    return {
        {"count", rate.count}, {"of", rate.of}, {"value", rate.share()}, {"low", bounds.low}, {"high", bounds.high}};
}

json agreement_json(const Agreement& agreement) {
    json document{{"units_missed", rate_json(agreement.units_missed)},
                  {"units_alarmed", rate_json(agreement.units_alarmed)}};
    for (const auto& criterion : criteria_of(agreement)) {
        auto& figure = document[std::string(name_of(criterion.statistic))];
        figure = criterion.rate
                     ? rate_json(*criterion.rate)
                     : json{{"value", criterion.value}, {"low", criterion.bounds.low}, {"high", criterion.bounds.high}};
        figure.update({{"limit", criterion.limit}, {"result", name_of(criterion.showing())}});
    }
    return document;
}

json source_json(const Source& source) {
    return {{"df", source.freedom},
            {"ss", source.squares},
            {"ms", source.mean_square()},
            {"f", or_null(source.f_ratio)},
            {"p", or_null(source.p)}};
}

json capability_json(const Capability& capability) {
    const auto& anova = capability.anova;
    return {{"units", capability.units},
            {"tolerance", capability.tolerance},
            {"repeatability", anova.repeatability},
            {"reproducibility", anova.reproducibility},
            {"part_to_part", anova.part_to_part},
            {"of_tolerance", capability.share()},
            {"of_variation", anova.share_of_variation()},
            {"distinct_categories", or_null(anova.distinct_categories())},
            {"result", name_of(capability.outcome())},
            {"anova",
             {{"parts", source_json(anova.parts)},
              {"operators", source_json(anova.operators)},
              {"interaction", source_json(anova.interaction)},
              {"equipment", source_json(anova.equipment)},
              {"pooled", anova.pooled}}}};
}

json outline(const Logged<Study>& entry, const Analysis& analysis) {
    const auto& study = entry.value;
    return {{"id", entry.id},
            {"station", entry.station},
            {"at", lots::utc_text(entry.at)},
            {"by", entry.by},
            {"module", study.module},
            {"origin", name_of(study.origin)},
            {"simulated", study.simulated},
            {"outcome", name_of(study.outcome)},
            {"agreement", agreement_json(analysis.all)}};
}

}  // namespace

json study_outline_json(const Logged<Study>& study) {
    return outline(study, analyse(study.value));
}

json study_json(const Logged<Study>& study) {
    const auto analysis = analyse(study.value);
    auto document = stored_json(study.value);
    document.update(outline(study, analysis));
    document.update({{"outside_marginal_band", agreement_json(analysis.clear)},
                     {"retakes", rate_json(analysis.retakes)},
                     {"failed_for_another_item", rate_json(analysis.other_items)},
                     {"disagreements", json::array()},
                     {"gauge_rr", json::object()},
                     {"bias", json::object()},
                     {"detection", json::object()}});
    for (std::size_t who = 0; who < analysis.by_operator.size(); ++who) {
        document["by_operator"][study.value.operators[who]] = agreement_json(analysis.by_operator[who]);
    }
    for (const auto& [index, wrong, flagged] : analysis.disagreements) {
        auto& unit = document["disagreements"].emplace_back(document["references"].at(index));
        unit.update({{"wrong", wrong.count}, {"of", wrong.of}, {"flagged", flagged}});
    }
    for (const auto& capability : analysis.capabilities) {
        document["gauge_rr"][std::string(name_of(capability.quantity))] = capability_json(capability);
    }
    for (const auto& [quantity, readings, mean, worst] : analysis.biases) {
        document["bias"][std::string(name_of(quantity))] = {{"readings", readings}, {"mean", mean}, {"worst", worst}};
    }
    for (const auto& detection : analysis.detections) {
        for (const auto& [from, to, listed, rejected] : detection.classes) {
            document["detection"][std::string(name_of(detection.quantity))].push_back(
                {{"from", from}, {"to", to}, {"listed", rate_json(listed)}, {"rejected", rate_json(rejected)}});
        }
    }
    return document;
}

}  // namespace lcdqc::reports
