#pragma once

#include <vector>

#include "inspection/sampling/plan.hpp"

namespace lcdqc::sampling {

struct CurvePoint {
    double defective_percent = 0;
    double accepted_share = 0;
};

/// What a plan does to a stream of lots.
struct Risk {
    double makers_share = 0;        ///< Of lots exactly at the AQL, those rejected.
    double limiting_percent = 0;    ///< The quality at which `buyers_share` of lots are still accepted.
    std::vector<CurvePoint> curve;  ///< The operating characteristic, from perfect until hardly any lot passes.
};

inline constexpr double buyers_share = 0.10;

/// The chance of fewer than Re in the sample: binomial, or Poisson where the AQL counts defects per hundred units.
double accepted_share(const Plan& plan, double aql, double defective_percent);

Risk risk_of(const Plan& plan, double aql);

}  // namespace lcdqc::sampling
