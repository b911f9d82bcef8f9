#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "inspection/lots/lot.hpp"

namespace lcdqc::lots {

/// A verdict, with the item of the worst defect behind it.
struct Grade {
    Verdict verdict = Verdict::pass;
    std::string item;
};

Grade grade_of(const UnitTest& test);
Grade grade_of(const std::vector<Defect>& seen);

/// The item that a finding is charged to: its number, or its kind where the standard gives it none.
std::string item_of(const Finding& finding);

/// All that a lot knows of one inspected unit.
struct Unit {
    std::string serial;
    int number = 0;  ///< In the order drawn, from 1.
    Grade counted;   ///< What the lot's decision and its first-pass yield go by.
    Grade standing;  ///< What shipping goes by. A failed retest worsens it; only a repair or an override mends it.
    Noted<UnitTest> deciding;            ///< The first test, or the one after cleaning.
    std::vector<Noted<UnitTest>> tests;  ///< Without retakes.
    std::vector<Noted<EyeCheck>> checks;
    std::vector<Noted<Repair>> repairs;
    Noted<Override> overridden;
    Noted<Confirmation> confirmed;

    [[nodiscard]] bool has_marginal_finding() const;
    /// Whether any test, check or supervisor has ever failed it.
    [[nodiscard]] bool ever_failed() const;
};

/// A lot's inspected units in the order drawn. They are valid as long as the lot is.
class Units {
public:
    explicit Units(const Lot& lot);

    [[nodiscard]] auto begin() const { return units_.begin(); }
    [[nodiscard]] auto end() const { return units_.end(); }
    [[nodiscard]] int size() const { return static_cast<int>(units_.size()); }

    /// Whatever the serial's letter case. Null if it has no verdict in this lot.
    [[nodiscard]] const Unit* find(std::string_view serial) const;

private:
    std::vector<Unit> units_;
    std::unordered_map<std::string, std::size_t> places_;
};

}  // namespace lcdqc::lots
