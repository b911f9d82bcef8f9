#pragma once

#include "inspection/lots/stock.hpp"

namespace lcdqc::workflows {

/// The rules on which unit may be tested, checked or changed when. It is valid as long as the lot is.
/// Each `for_` function throws std::invalid_argument with the reason why not.
class Admission {
public:
    explicit Admission(const lots::Lot& lot) : lot_(lot) {}
    Admission(const Admission&) = delete;
    Admission& operator=(const Admission&) = delete;

    /// Successive calls are for different units, which are to be stored together.
    void for_test(const std::string& serial, lots::Occasion occasion, lots::Time now);

    /// For what can change the verdict that counts: a checklist, an override or a voided test.
    const lots::Unit& for_amendment(const std::string& serial) const;

    /// For what is only kept beside it: a retest or a repair.
    const lots::Unit& for_rework(const std::string& serial) const;

    [[nodiscard]] const lots::Unit& unit(const std::string& serial) const;
    [[nodiscard]] const lots::Units& units() const { return units_; }
    [[nodiscard]] const lots::Stock& stock() const { return stock_; }

    /// "#12", for the next unit if it has no label.
    [[nodiscard]] std::string next_sample_number() const;

private:
    void for_first_test(const std::string& serial);
    void for_cleaning(const std::string& serial) const;
    void for_function_test(const std::string& serial, lots::Time now) const;

    const lots::Lot& lot_;
    lots::Units units_{lot_};
    lots::Stock stock_{lot_, units_};
    int admitted_ = 0;
    int good_reworked_ = 0;
};

}  // namespace lcdqc::workflows
