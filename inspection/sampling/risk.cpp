#include "inspection/sampling/risk.hpp"

#include <algorithm>
#include <cmath>

namespace lcdqc::sampling {
namespace {

constexpr int curve_steps = 40;
constexpr double curve_end_share = 0.01;
constexpr double max_defects_per_hundred = 10'000;

/// The quality at which this share of lots is accepted, by bisection.
double percent_accepted_at(const Plan& plan, double aql, double share) {
    double low = 0;
    double high = aql > max_percent_aql ? max_defects_per_hundred : 100;
    for (int step = 0; step < 50; ++step) {
        const double middle = (low + high) / 2;
        (accepted_share(plan, aql, middle) > share ? low : high) = middle;
    }
    return high;
}

}  // namespace

double accepted_share(const Plan& plan, double aql, double defective_percent) {
    const double p = defective_percent / 100;
    const bool poisson = aql > max_percent_aql;
    if (!poisson && (p >= 1 || plan.re > plan.n)) {
        return plan.re > plan.n ? 1 : 0;
    }
    double exactly = poisson ? std::exp(-plan.n * p) : std::pow(1 - p, plan.n);
    double sum = 0;
    for (int found = 0; found < plan.re; ++found) {
        sum += exactly;
        exactly *= (poisson ? plan.n * p : (plan.n - found) * p / (1 - p)) / (found + 1);
    }
    return std::min(sum, 1.0);
}

Risk risk_of(const Plan& plan, double aql) {
    Risk risk{.makers_share = 1 - accepted_share(plan, aql, aql),
              .limiting_percent = percent_accepted_at(plan, aql, buyers_share)};
    const double end = percent_accepted_at(plan, aql, curve_end_share);
    for (int step = 0; step <= curve_steps; ++step) {
        const double percent = end * step / curve_steps;
        risk.curve.push_back({percent, accepted_share(plan, aql, percent)});
    }
    return risk;
}

}  // namespace lcdqc::sampling
