#include "inspection/gauge/distributions.hpp"

#include <boost/math/special_functions/beta.hpp>

namespace lcdqc::gauge {
namespace {

using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

}  // namespace

Interval exact_bounds(int count, int trials, double confidence) {
    const double tail = (1 - confidence) / 2;
    const auto least_share = [&](double seen) {
        return seen == 0 ? 0 : boost::math::ibeta_inv(seen, trials - seen + 1, tail, InDoubles());
    };
    return {least_share(count), 1 - least_share(trials - count)};
}

double f_tail(double ratio, int numerator_freedom, int denominator_freedom) {
    return boost::math::ibeta(denominator_freedom / 2.0, numerator_freedom / 2.0,
                              denominator_freedom / (denominator_freedom + numerator_freedom * ratio), InDoubles());
}

}  // namespace lcdqc::gauge
