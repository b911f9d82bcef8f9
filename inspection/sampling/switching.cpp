#include "inspection/sampling/switching.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "inspection/sampling/limit_numbers.hpp"

namespace lcdqc::sampling {
namespace {

constexpr std::size_t window_lots = 5;
constexpr std::size_t rejections_to_tighten = 2;
constexpr std::size_t acceptances_to_recover = 5;
constexpr std::size_t rejections_to_discontinue = 5;
constexpr int acceptances_to_reduce = 10;

std::string objection_to_reducing(const ReducedCase& run, bool limit_waived) {
    if (!run.enough_lots()) {
        return fmt::format("it takes {} lots in a row accepted on normal inspection, and there are {}",
                           acceptances_to_reduce, run.lots);
    }
    if (limit_waived || run.qualifies()) {
        return "";
    }
    return run.limit ? fmt::format("the last {} lots had {} defective in {} sampled, over the limit number {}",
                                   run.lots, run.found, run.sampled, *run.limit)
                     : fmt::format("{} units sampled in {} lots are too few for a limit number", run.sampled, run.lots);
}

}  // namespace

Outcome outcome_of(const Plan& plan, int inspected, int found) {
    if (found >= plan.re) {
        return Outcome::rejected;
    }
    if (inspected < plan.n) {
        return Outcome::undecided;
    }
    return found > plan.ac ? Outcome::between : Outcome::accepted;
}

bool ReducedCase::enough_lots() const {
    return lots >= acceptances_to_reduce;
}

void Switching::note(const ClassResult& result) {
    // A lot whose plan was drawn before the last switch proves nothing by passing it, but its rejection still tells.
    const bool stale = result.severity != severity_ && result.outcome != Outcome::rejected;
    if (discontinued_ || stale || result.outcome == Outcome::undecided) {
        return;
    }
    spell_.push_back(result);
    if (severity_ == Severity::normal) {
        if (auto rejected = rejected_among_last(window_lots); rejected.size() >= rejections_to_tighten) {
            begin(Severity::tightened, {Cause::two_of_five, std::move(rejected)});
        }
    } else if (severity_ == Severity::reduced) {
        if (result.outcome != Outcome::accepted) {
            begin(Severity::normal, {Cause::reduced_failed, {result.lot}});
        }
    } else if (auto rejected = rejected_among_last(spell_.size()); rejected.size() >= rejections_to_discontinue) {
        begin(Severity::tightened, {Cause::five_rejected, std::move(rejected)});
        discontinued_ = true;
    } else if (const auto run = accepted_run(); run.size() >= acceptances_to_recover) {
        Grounds grounds{Cause::five_accepted};
        std::transform(run.rbegin(), run.rend(), std::back_inserter(grounds.lots),
                       [](const ClassResult& accepted) { return accepted.lot; });
        begin(Severity::normal, std::move(grounds));
    }
}

void Switching::note(Order order, const std::string& by, const std::string& reason) {
    const auto severity = order == Order::reduce    ? Severity::reduced
                          : order == Order::restore ? Severity::normal
                                                    : Severity::tightened;
    // A corrected history may no longer lead to where the order was given, and then it must not ease anything.
    const bool applies = order == Order::resume ? discontinued_ : !discontinued_ && severity_ != Severity::tightened;
    if (applies) {
        begin(severity, {.cause = Cause::ordered, .by = by, .reason = reason});
    }
}

ReducedCase Switching::reduced_case(double aql) const {
    ReducedCase run;
    if (severity_ != Severity::normal) {
        return run;
    }
    // Ten lots, or as many more as it takes to reach a limit number.
    for (const auto& result : accepted_run()) {
        if (run.enough_lots() && run.limit) {
            break;
        }
        ++run.lots;
        run.sampled += result.sampled;
        run.found += result.found;
        run.limit = limit_number(run.sampled, aql);
    }
    return run;
}

std::string Switching::objection(Order order, double aql, bool limit_waived) const {
    if (discontinued_ != (order == Order::resume)) {
        return discontinued_ ? "inspection is discontinued and can only be resumed" : "inspection is not discontinued";
    }
    const bool fits = order == Order::resume || (order == Order::reduce && severity_ == Severity::normal) ||
                      (order == Order::restore && severity_ == Severity::reduced) ||
                      (order == Order::tighten && severity_ != Severity::tightened);
    if (!fits) {
        return fmt::format("inspection is {}", name_of(severity_));
    }
    return order == Order::reduce ? objection_to_reducing(reduced_case(aql), limit_waived) : "";
}

void Switching::begin(Severity severity, Grounds grounds) {
    severity_ = severity;
    discontinued_ = false;
    grounds_ = std::move(grounds);
    spell_.clear();
}

std::vector<std::string> Switching::rejected_among_last(std::size_t count) const {
    std::vector<std::string> lots;
    for (auto at = spell_.size() - std::min(count, spell_.size()); at < spell_.size(); ++at) {
        if (spell_[at].outcome == Outcome::rejected) {
            lots.push_back(spell_[at].lot);
        }
    }
    return lots;
}

/// Newest first.
std::vector<ClassResult> Switching::accepted_run() const {
    return {spell_.rbegin(), std::find_if(spell_.rbegin(), spell_.rend(), [](const ClassResult& result) {
                return result.outcome != Outcome::accepted;
            })};
}

}  // namespace lcdqc::sampling
