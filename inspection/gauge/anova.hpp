#pragma once

#include <cmath>
#include <optional>
#include <vector>

namespace lcdqc::gauge {

/// By part, then operator, then trial. There are two parts and two trials at least, and every cell is as full.
using Crossed = std::vector<std::vector<std::vector<double>>>;

/// A row of the table.
struct Source {
    int freedom = 0;
    double squares = 0;
    std::optional<double> f_ratio;
    std::optional<double> p;

    [[nodiscard]] double mean_square() const { return freedom > 0 ? squares / freedom : 0; }
};

/// A crossed gauge R&R study, with parts and operators as random effects.
struct Anova {
    Source parts;
    Source operators;
    Source interaction;
    Source equipment;
    bool pooled = false;  ///< The interaction was not significant, and is counted with the equipment.

    // Standard deviations.
    double repeatability = 0;
    double reproducibility = 0;
    double part_to_part = 0;

    [[nodiscard]] double gauge() const { return std::hypot(repeatability, reproducibility); }
    [[nodiscard]] double share_of_tolerance(double tolerance) const { return 6 * gauge() / tolerance; }
    [[nodiscard]] double share_of_variation() const;
    /// How many classes of part the gauge tells apart. Nothing for a gauge that never varied.
    [[nodiscard]] std::optional<int> distinct_categories() const;
};

Anova analyse_variance(const Crossed& readings);

}  // namespace lcdqc::gauge
