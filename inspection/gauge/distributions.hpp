#pragma once

namespace lcdqc::gauge {

inline constexpr double usual_confidence = 0.95;

struct Interval {
    double low = 0;
    double high = 0;
};

/// The two-sided Clopper-Pearson interval of a share that was seen `count` times in `trials`. All of 0 to 1 for none.
Interval exact_bounds(int count, int trials, double confidence = usual_confidence);

/// The chance of an F ratio at least this large.
double f_tail(double ratio, int numerator_freedom, int denominator_freedom);

}  // namespace lcdqc::gauge
