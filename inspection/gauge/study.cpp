#include "inspection/gauge/study.hpp"

#include <algorithm>
#include <utility>

#include "inspection/standard/assess.hpp"
#include "inspection/standard/mark_rules.hpp"

namespace lcdqc::gauge {
namespace {

std::optional<double> find(const Values& values, Quantity quantity, double scale = 1) {
    return values.contains(quantity) ? std::optional(values.at(quantity) * scale) : std::nullopt;
}

double limit_of(const RoundRule& rule) {
    return rule.bands.empty() ? rule.ignore_mm : rule.bands.back().up_to_mm;
}

}  // namespace

Values values_of(const Judgement& judgement) {
    Values values;
    for (const auto& finding : judgement.findings) {
        if (finding.diameter_mm && (finding.kind == Kind::spot || finding.kind == Kind::bubble)) {
            auto& largest = values[finding.kind == Kind::spot ? Quantity::spot : Quantity::bubble];
            largest = std::max(largest, *finding.diameter_mm);
        } else if (finding.length_mm && finding.width_mm && *finding.length_mm > values[Quantity::line_length]) {
            values[Quantity::line_length] = *finding.length_mm;
            values[Quantity::line_width] = *finding.width_mm;
        }
    }
    const auto keep = [&](Quantity quantity, std::optional<double> figure, double scale) {
        if (figure) {
            values[quantity] = *figure * scale;
        }
    };
    keep(Quantity::contrast, judgement.figures.contrast_ratio, 1);
    keep(Quantity::swing, judgement.figures.swing_share, 100);
    keep(Quantity::uniformity, judgement.figures.uniformity_share, 100);
    return values;
}

Values tolerances_of(const Limits& limits, double golden_contrast_ratio) {
    Values tolerances{{Quantity::spot, limit_of(limits.spot)},
                      {Quantity::bubble, limit_of(limits.bubble)},
                      {Quantity::contrast, golden_contrast_ratio - limits.min_contrast_ratio},
                      {Quantity::swing, 200 * limits.swing_drift_share},
                      {Quantity::uniformity, 100 * (1 - limits.min_uniformity_share)}};
    if (!limits.line.bands.empty()) {
        const auto widest = std::ranges::max(limits.line.bands, {}, &LineRule::Band::width_mm);
        tolerances.insert({{Quantity::line_length, widest.length_mm}, {Quantity::line_width, widest.width_mm}});
    }
    std::erase_if(tolerances, [](const auto& tolerance) { return !(tolerance.second > 0); });
    return tolerances;
}

Readings readings_of(const Values& known) {
    Readings readings{.contrast_ratio = find(known, Quantity::contrast),
                      .swing_share = find(known, Quantity::swing, 0.01),
                      .uniformity_share = find(known, Quantity::uniformity, 0.01)};
    for (const auto& [kind, quantity] :
         {std::pair(Kind::spot, Quantity::spot), std::pair(Kind::bubble, Quantity::bubble),
          std::pair(Kind::line, Quantity::line_length)}) {
        if (const auto size_mm = find(known, quantity)) {
            readings.marks.push_back(
                {.kind = kind, .size_mm = *size_mm, .width_mm = find(known, Quantity::line_width).value_or(0)});
        }
    }
    return readings;
}

bool is_marginal(Readings truth, const Uncertainty& uncertainty, const Glass& glass, const Standard& standard) {
    // A mark is also flagged between two bands that both pass, which cannot turn a verdict.
    const auto marks = std::exchange(truth.marks, {});
    const auto verdict_at = [&](double doubts) {
        auto moved = marks;
        for (auto& mark : moved) {
            mark.size_mm += doubts * (mark.kind == Kind::line ? uncertainty.length_mm : uncertainty.diameter_mm);
            mark.width_mm += doubts * uncertainty.width_mm;
        }
        return verdict_of(judge_marks(moved, {}, standard));
    };
    return verdict_at(-1) != verdict_at(1) ||
           std::ranges::any_of(assess(truth, glass, standard).findings, &Finding::marginal);
}

Run run_of(int reference, int by, const Judgement& judgement) {
    Run run{.reference = reference,
            .by = by,
            .verdict = judgement.verdict,
            .flagged = std::ranges::any_of(judgement.findings, &Finding::marginal),
            .measured = values_of(judgement),
            .retake_reason = judgement.retake_reason};
    for (const auto& finding : judgement.findings) {
        if (finding.rejects && std::ranges::count(run.items, finding.item) == 0) {
            run.items.push_back(finding.item);
        }
    }
    return run;
}

}  // namespace lcdqc::gauge
