#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inspection/sampling/plan.hpp"

namespace lcdqc::sampling {

/// How one class of one lot came out. `between` is a reduced plan's count above Ac but below Re: accepted, with doubt.
enum class Outcome { undecided, accepted, between, rejected };
constexpr auto spellings(Outcome /*tag*/) {
    return std::array{"undecided", "accepted", "between", "rejected"};
}

Outcome outcome_of(const Plan& plan, int inspected, int found);

/// One class of one lot at its original inspection.
struct ClassResult {
    std::string lot;
    Severity severity = Severity::normal;
    Outcome outcome = Outcome::undecided;
    int sampled = 0;
    int found = 0;
};

/// The switches that take a supervisor's word.
enum class Order { reduce, restore, tighten, resume };
constexpr auto spellings(Order /*tag*/) {
    return std::array{"reduce", "restore", "tighten", "resume"};
}

enum class Cause { start, two_of_five, five_accepted, five_rejected, reduced_failed, ordered, resubmitted };
constexpr auto spellings(Cause /*tag*/) {
    return std::array{"start",          "two-of-five", "five-accepted", "five-rejected",
                      "reduced-failed", "ordered",     "resubmitted"};
}

/// Why a severity applies.
struct Grounds {
    Cause cause = Cause::start;
    std::vector<std::string> lots;  ///< Those that made the switch.
    std::string by;                 ///< Who ordered it,
    std::string reason;             ///< and why.
};

/// How the latest lots stand against the conditions for reduced inspection.
struct ReducedCase {
    int lots = 0;
    int sampled = 0;
    int found = 0;
    std::optional<int> limit;

    [[nodiscard]] bool enough_lots() const;
    [[nodiscard]] bool qualifies() const { return enough_lots() && limit && found <= *limit; }
};

/// The switching rules for one supplier, module and class. It is told their history, oldest first.
class Switching {
public:
    void note(const ClassResult& result);
    void note(Order order, const std::string& by, const std::string& reason);

    [[nodiscard]] Severity severity() const { return severity_; }
    [[nodiscard]] bool discontinued() const { return discontinued_; }
    [[nodiscard]] const Grounds& grounds() const { return grounds_; }
    [[nodiscard]] ReducedCase reduced_case(double aql) const;

    /// Why the rules forbid this order now; empty if they allow it. Buyer and maker may agree to drop the limit number.
    [[nodiscard]] std::string objection(Order order, double aql, bool limit_waived) const;

private:
    void begin(Severity severity, Grounds grounds);
    [[nodiscard]] std::vector<std::string> rejected_among_last(std::size_t count) const;
    [[nodiscard]] std::vector<ClassResult> accepted_run() const;

    Severity severity_ = Severity::normal;
    bool discontinued_ = false;
    Grounds grounds_;
    std::vector<ClassResult> spell_;  ///< The lots since the last switch.
};

}  // namespace lcdqc::sampling
