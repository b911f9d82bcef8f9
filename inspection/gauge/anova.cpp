#include "inspection/gauge/anova.hpp"

#include <algorithm>
#include <numeric>

#include "inspection/gauge/distributions.hpp"

namespace lcdqc::gauge {
namespace {

constexpr double pooling_p = 0.25;  // the cautious choice: a doubtful interaction is kept, and charged to the gauge
constexpr double most_categories = 1e6;

double mean_of(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

Anova sums_of_squares(const Crossed& readings, int parts, int operators, int trials) {
    std::vector<double> part_means(parts);
    std::vector<double> operator_means(operators);
    for (int part = 0; part < parts; ++part) {
        for (int who = 0; who < operators; ++who) {
            part_means[part] += mean_of(readings[part][who]) / operators;
            operator_means[who] += mean_of(readings[part][who]) / parts;
        }
    }
    const double grand = mean_of(part_means);
    Anova anova{.parts = {parts - 1},
                .operators = {operators - 1},
                .interaction = {(parts - 1) * (operators - 1)},
                .equipment = {parts * operators * (trials - 1)}};
    for (int part = 0; part < parts; ++part) {
        for (int who = 0; who < operators; ++who) {
            const double cell = mean_of(readings[part][who]);
            for (const double reading : readings[part][who]) {
                anova.parts.squares += std::pow(part_means[part] - grand, 2);
                anova.operators.squares += std::pow(operator_means[who] - grand, 2);
                anova.interaction.squares += std::pow(cell - part_means[part] - operator_means[who] + grand, 2);
                anova.equipment.squares += std::pow(reading - cell, 2);
            }
        }
    }
    return anova;
}

void test_against(Source& source, const Source& error) {
    if (source.freedom > 0 && error.mean_square() > 0) {
        source.f_ratio = source.mean_square() / error.mean_square();
        source.p = f_tail(*source.f_ratio, source.freedom, error.freedom);
    }
}

/// An estimate below zero is taken as none.
double component(const Source& source, const Source& error, int readings_each) {
    return source.freedom > 0 ? std::max(0.0, (source.mean_square() - error.mean_square()) / readings_each) : 0;
}

}  // namespace

double Anova::share_of_variation() const {
    return gauge() > 0 ? gauge() / std::hypot(gauge(), part_to_part) : 0;
}

std::optional<int> Anova::distinct_categories() const {
    if (gauge() <= 0) {
        return std::nullopt;
    }
    return static_cast<int>(std::clamp(1.41 * part_to_part / gauge(), 1.0, most_categories));
}

Anova analyse_variance(const Crossed& readings) {
    const auto parts = static_cast<int>(readings.size());
    const auto operators = static_cast<int>(readings.at(0).size());
    const auto trials = static_cast<int>(readings.at(0).at(0).size());
    auto anova = sums_of_squares(readings, parts, operators, trials);
    test_against(anova.interaction, anova.equipment);
    anova.pooled = operators == 1 || anova.interaction.p.value_or(0) > pooling_p;

    const Source both{anova.interaction.freedom + anova.equipment.freedom,
                      anova.interaction.squares + anova.equipment.squares};
    const auto& error = anova.pooled ? both : anova.interaction;
    test_against(anova.parts, error);
    test_against(anova.operators, error);
    anova.repeatability = std::sqrt((anova.pooled ? both : anova.equipment).mean_square());
    anova.reproducibility = std::sqrt(component(anova.operators, error, parts * trials) +
                                      (anova.pooled ? 0 : component(anova.interaction, anova.equipment, trials)));
    anova.part_to_part = std::sqrt(component(anova.parts, error, operators * trials));
    return anova;
}

}  // namespace lcdqc::gauge
