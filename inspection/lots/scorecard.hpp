#pragma once

#include <string>
#include <vector>

#include "inspection/lots/lot.hpp"

namespace lcdqc::lots {

/// One supplier's record with one module.
struct Score {
    std::string supplier;
    std::string module;
    int lots = 0;
    int accepted = 0;  ///< These three by the inspection's own decision.
    int rejected = 0;
    int held = 0;
    int released = 0;
    long inspected = 0;
    long failed = 0;

    [[nodiscard]] double defective_ppm() const { return inspected > 0 ? 1e6 * failed / inspected : 0; }
};

/// The units that failed for one item of one module's standard.
struct ParetoBar {
    std::string module;
    std::string item;
    int units = 0;
};

/// A lot on a p-chart, with three-sigma limits for its own sample size.
struct ControlPoint {
    std::string lot;
    Date date;
    int inspected = 0;
    double share = 0;
    double lower_share = 0;
    double upper_share = 0;

    [[nodiscard]] bool out_of_control() const { return share > upper_share || share < lower_share; }
};

struct Scorecard {
    std::vector<Score> scores;
    std::vector<ParetoBar> pareto;  ///< Largest first.
    double mean_share = 0;
    std::vector<ControlPoint> p_chart;
};

/// Over those of `lots` that are closed. A resubmitted lot has been sorted, so it would flatter, and is left out.
Scorecard scorecard_of(const std::vector<Lot>& lots);

}  // namespace lcdqc::lots
