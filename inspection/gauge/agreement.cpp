#include "inspection/gauge/agreement.hpp"

namespace lcdqc::gauge {
namespace {

double kappa_at(const Agreement& agreement, double miss_share, double alarm_share) {
    const int decisions = agreement.misses.of + agreement.false_alarms.of;
    const double bad = decisions > 0 ? static_cast<double>(agreement.misses.of) / decisions : 0;
    const double good = 1 - bad;
    const double failed = bad * (1 - miss_share) + good * alarm_share;
    const double disagree_by_chance = bad * (1 - failed) + good * failed;
    return disagree_by_chance > 0 ? 1 - (bad * miss_share + good * alarm_share) / disagree_by_chance : 0;
}

}  // namespace

void Agreement::add_unit(bool good, int decisions, int wrong) {
    auto& errors = good ? false_alarms : misses;
    errors.count += wrong;
    errors.of += decisions;
    (good ? units_alarmed : units_missed).add(wrong > 0);
    effectiveness.add(wrong == 0);
}

double Agreement::kappa() const {
    return kappa_at(*this, misses.share(), false_alarms.share());
}

Interval Agreement::kappa_bounds() const {
    constexpr double each = (1 + usual_confidence) / 2;
    const auto miss = exact_bounds(misses.count, misses.of, each);
    const auto alarm = exact_bounds(false_alarms.count, false_alarms.of, each);
    return {kappa_at(*this, miss.high, alarm.high), kappa_at(*this, miss.low, alarm.low)};
}

}  // namespace lcdqc::gauge
