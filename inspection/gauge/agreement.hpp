#pragma once

#include "inspection/gauge/distributions.hpp"

namespace lcdqc::gauge {

struct Rate {
    int count = 0;
    int of = 0;

    void add(bool counts) {
        count += counts ? 1 : 0;
        ++of;
    }
    [[nodiscard]] double share() const { return of > 0 ? static_cast<double>(count) / of : 0; }
    [[nodiscard]] Interval bounds() const { return exact_bounds(count, of); }
};

/// Pass-or-fail decisions against the known verdicts.
struct Agreement {
    Rate misses;         ///< Of the decisions on bad units.
    Rate false_alarms;   ///< Of the decisions on good units.
    Rate effectiveness;  ///< Units whose every decision was right.
    Rate units_missed;   ///< Bad units that passed at least once. Unlike decisions, units are independent.
    Rate units_alarmed;  ///< Good units that failed at least once.

    void add_unit(bool good, int decisions, int wrong);

    /// Cohen's, between the station and the known verdicts.
    [[nodiscard]] double kappa() const;
    /// Kappa at the ends of both error rates' exact intervals, each at 97.5 %: so it covers 95 % at least.
    [[nodiscard]] Interval kappa_bounds() const;
};

}  // namespace lcdqc::gauge
