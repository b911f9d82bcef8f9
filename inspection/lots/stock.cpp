#include "inspection/lots/stock.hpp"

#include <algorithm>

namespace lcdqc::lots {
namespace {

void add_keys(std::unordered_set<std::string>& keys, const std::vector<std::string>& serials) {
    for (const auto& serial : serials) {
        keys.insert(key_of(serial));
    }
}

}  // namespace

Stock::Stock(const Lot& lot, const Units& units) : lot_(&lot), units_(&units) {
    for (const auto& shipment : lot.all<Shipment>()) {
        shipped_ += shipment->quantity;
        for (const auto& serial : shipment->serials) {
            shipments_[key_of(serial)] = shipment;
        }
    }
    for (const auto& list : lot.all<PackingList>()) {
        add_keys(listed_, list->serials);
    }
    for (const auto& chamber : lot.all<ChamberIn>()) {
        add_keys(stressed_, chamber->serials);
    }
    add_keys(barred_, lot.terms().barred);
    withheld_ = static_cast<int>(std::ranges::count_if(
        units, [&](const Unit& unit) { return unit.standing.verdict != Verdict::pass || is_stressed(unit.serial); }));
    const auto& terms = lot.terms();
    const int on_hand = terms.mode == Mode::sampling ? terms.size : units.size();
    left_ = std::max(0, on_hand - withheld_ - shipped_);
}

Noted<Shipment> Stock::shipment_of(std::string_view serial) const {
    const auto found = shipments_.find(key_of(serial));
    return found == shipments_.end() ? Noted<Shipment>{} : found->second;
}

bool Stock::may_hold(std::string_view serial) const {
    return listed_.empty() || listed_.contains(key_of(serial));
}

std::string Stock::obstacle(std::string_view serial) const {
    if (const auto shipment = shipment_of(serial)) {
        return "has already shipped, in " + shipment_name(*lot_, shipment->number);
    }
    if (is_stressed(serial)) {
        return "went to a reliability test";
    }
    if (const auto* unit = units_->find(serial)) {
        return unit->standing.verdict == Verdict::pass ? "" : "failed";
    }
    if (barred_.contains(key_of(serial))) {
        return "could not ship from lot " + lot_->terms().resubmits + " and has not passed since";
    }
    if (!may_hold(serial)) {
        return "is not on the lot's packing list";
    }
    const bool all_known = lot_->terms().mode != Mode::sampling || units_->size() == lot_->terms().size;
    return all_known ? "was not tested in this lot" : "";
}

}  // namespace lcdqc::lots
