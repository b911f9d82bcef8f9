#include "inspection/lots/decision.hpp"

namespace lcdqc::lots {

using sampling::Outcome;

Tally count(const Opening& terms, const Units& units) {
    const bool sampled = terms.mode != Mode::production;
    Tally tally{.inspected = units.size()};
    for (const auto& unit : units) {
        if (unit.counted.verdict == Verdict::pass) {
            continue;
        }
        ++tally.failed;
        ++tally.by_item[unit.counted.item];
        const bool major = unit.counted.verdict == Verdict::major;
        auto& own = major ? tally.major : tally.minor;
        if (unit.number <= (major ? terms.major : terms.minor).plan.n) {
            ++own.found;
            if (sampled) {
                own.serials.push_back(unit.serial);
            }
        } else if (major) {
            tally.late_majors.push_back(unit.serial);
        }
    }
    if (sampled) {
        tally.major.outcome = outcome_of(terms.major.plan, tally.inspected, tally.major.found);
        tally.minor.outcome = outcome_of(terms.minor.plan, tally.inspected, tally.minor.found);
    }
    return tally;
}

Tally tally_of(const Lot& lot) {
    return lot.closing() ? lot.closing()->tally : count(lot.terms(), Units(lot));
}

std::optional<State> decide(const Opening& terms, const Tally& tally) {
    if (tally.major.outcome == Outcome::rejected || tally.minor.outcome == Outcome::rejected) {
        return State::rejected;
    }
    if (tally.inspected < terms.sample_size()) {
        return std::nullopt;
    }
    return tally.late_majors.empty() ? State::accepted : State::hold;
}

std::optional<sampling::ClassResult> switching_result(const Lot& lot, Level level) {
    const auto& terms = lot.terms();
    if (!lot.closing() || terms.mode == Mode::production || !terms.resubmits.empty()) {
        return std::nullopt;
    }
    const auto& tally = lot.closing()->tally;
    return sampling::ClassResult{.lot = terms.lot,
                                 .severity = terms.of(level).severity,
                                 .outcome = tally.of(level).outcome,
                                 .sampled = std::min(tally.inspected, terms.of(level).plan.n),
                                 .found = tally.of(level).found};
}

}  // namespace lcdqc::lots
