#include "inspection/lots/scorecard.hpp"

#include <algorithm>
#include <cmath>

namespace lcdqc::lots {
namespace {

constexpr double control_sigmas = 3;

void add(Score& score, const Lot& lot) {
    const auto& [decided, tally] = *lot.closing();
    if (score.lots++ == 0) {
        score.supplier = lot.terms().supplier;
        score.module = lot.terms().module;
    }
    ++(decided == State::accepted ? score.accepted : decided == State::rejected ? score.rejected : score.held);
    score.released += lot.state() == State::released ? 1 : 0;
    score.inspected += tally.inspected;
    score.failed += tally.failed;
}

}  // namespace

Scorecard scorecard_of(const std::vector<Lot>& lots) {
    std::map<std::pair<std::string, std::string>, Score> scores;
    std::map<std::pair<std::string, std::string>, int> defects;
    Score total;
    Scorecard card;
    for (const auto& lot : lots) {
        const auto& terms = lot.terms();
        if (!lot.closing() || !terms.resubmits.empty()) {
            continue;
        }
        add(scores[{key_of(terms.supplier), key_of(terms.module)}], lot);
        add(total, lot);
        const auto& tally = lot.closing()->tally;
        for (const auto& [item, units] : tally.by_item) {
            defects[{terms.module, item}] += units;
        }
        if (tally.inspected > 0) {
            card.p_chart.push_back({terms.lot, terms.date, tally.inspected, 1.0 * tally.failed / tally.inspected});
        }
    }
    for (const auto& [key, score] : scores) {
        card.scores.push_back(score);
    }
    for (const auto& [key, units] : defects) {
        card.pareto.push_back({key.first, key.second, units});
    }
    std::ranges::stable_sort(card.pareto, std::greater{}, &ParetoBar::units);
    std::ranges::stable_sort(card.p_chart, {}, &ControlPoint::date);
    const double mean = card.mean_share = total.defective_ppm() / 1e6;
    for (auto& point : card.p_chart) {
        const double reach = control_sigmas * std::sqrt(mean * (1 - mean) / point.inspected);
        point.lower_share = std::max(0.0, mean - reach);
        point.upper_share = std::min(1.0, mean + reach);
    }
    return card;
}

}  // namespace lcdqc::lots
