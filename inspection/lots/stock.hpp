#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "inspection/lots/units.hpp"

namespace lcdqc::lots {

/// Where a lot's units are. It is valid as long as the lot and the units are.
class Stock {
public:
    Stock(const Lot& lot, const Units& units);

    [[nodiscard]] int shipped() const { return shipped_; }
    /// Failed, or gone to a reliability test.
    [[nodiscard]] int withheld() const { return withheld_; }
    /// What could ship if the lot's state allowed it.
    [[nodiscard]] int left() const { return left_; }

    /// The shipment that named this serial, if one did.
    [[nodiscard]] Noted<Shipment> shipment_of(std::string_view serial) const;
    [[nodiscard]] bool is_stressed(std::string_view serial) const { return stressed_.contains(key_of(serial)); }
    /// False if the lot has a packing list without it.
    [[nodiscard]] bool may_hold(std::string_view serial) const;
    /// Why this unit cannot ship, such as "failed"; empty if it can.
    [[nodiscard]] std::string obstacle(std::string_view serial) const;

private:
    const Lot* lot_;
    const Units* units_;
    std::unordered_map<std::string, Noted<Shipment>> shipments_;
    std::unordered_set<std::string> listed_;
    std::unordered_set<std::string> stressed_;
    std::unordered_set<std::string> barred_;
    int shipped_ = 0;
    int withheld_ = 0;
    int left_ = 0;
};

}  // namespace lcdqc::lots
