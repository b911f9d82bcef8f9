#pragma once

#include "inspection/gauge/agreement.hpp"
#include "inspection/gauge/anova.hpp"
#include "inspection/gauge/study.hpp"

namespace lcdqc::gauge {

/// `met` by the estimate alone, and `proved` by its confidence bound too.
enum class Showing { proved, met, missed };
constexpr auto spellings(Showing /*tag*/) {
    return std::array{"proved", "met", "missed"};
}

enum class Statistic { miss_rate, false_alarm_rate, effectiveness, kappa };
constexpr auto spellings(Statistic /*tag*/) {
    return std::array{"miss_rate", "false_alarm_rate", "effectiveness", "kappa"};
}

/// One figure of agreement, against the usual limit.
struct Criterion {
    Statistic statistic = Statistic::miss_rate;
    std::optional<Rate> rate;  ///< What it was counted from; kappa has none.
    double value = 0;
    Interval bounds;
    double limit = 0;
    Bound bound = Bound::at_most;

    [[nodiscard]] Showing showing() const;
};

std::vector<Criterion> criteria_of(const Agreement& agreement);

// Six standard deviations of the gauge, over the tolerance.
inline constexpr double good_gauge_share = 0.10;
inline constexpr double usable_gauge_share = 0.30;

/// Gauge R&R of one quantity, over the units that showed it at every seating.
struct Capability {
    Quantity quantity = Quantity::spot;
    int units = 0;
    double tolerance = 0;
    Anova anova;

    [[nodiscard]] double share() const { return anova.share_of_tolerance(tolerance); }
    [[nodiscard]] Outcome outcome() const;
};

/// Measured less known.
struct Bias {
    Quantity quantity = Quantity::spot;
    int readings = 0;
    double mean = 0;
    double worst = 0;
};

/// The decisions on marks of a known size, above `from` and up to `to`.
struct SizeClass {
    double from = 0;
    double to = 0;
    Rate listed;
    Rate rejected;
};

struct Detection {
    Quantity quantity = Quantity::spot;
    double limit = 0;
    std::vector<SizeClass> classes;  ///< Smallest first, without empty ones.
};

/// A reference that got a wrong decision.
struct Disagreement {
    int reference = 0;
    Rate wrong;
    int flagged = 0;  ///< Of the wrong ones.
};

struct Analysis {
    Agreement all;
    Agreement clear;  ///< Without the marginal references.
    std::vector<Agreement> by_operator;
    Rate retakes;      ///< Of all seatings. They count in nothing else.
    Rate other_items;  ///< Rejections of a bad unit that were not for its known item.
    std::vector<Disagreement> disagreements;
    std::vector<Capability> capabilities;
    std::vector<Bias> biases;
    std::vector<Detection> detections;

    [[nodiscard]] Outcome outcome() const;
};

Analysis analyse(const Study& study);

}  // namespace lcdqc::gauge
