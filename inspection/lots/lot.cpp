#include "inspection/lots/lot.hpp"

#include <stdexcept>

namespace lcdqc::lots {

void Lot::add(Entry entry) {
    if (entries_.empty() != std::holds_alternative<Opening>(entry.fact)) {
        throw std::runtime_error("a lot's record does not start with its opening; run `lcdqc audit verify`");
    }
    const Entry* added = entries_.emplace_back(std::make_shared<const Entry>(std::move(entry))).get();
    if (const auto* voiding = std::get_if<Voiding>(&added->fact)) {
        voidings_[voiding->entry] = {added};
    } else if (const auto* closing = std::get_if<Closing>(&added->fact)) {
        state_ = closing->state;
        closing_ = {added};
        ruling_ = {};
    } else if (const auto* ruling = std::get_if<Ruling>(&added->fact)) {
        state_ = state_after(state_, ruling->act).value_or(state_);
        ruling_ = {added};
        if (state_ == State::open || state_ == State::voided) {
            closing_ = {};
        }
    }
}

Noted<Voiding> Lot::voiding_of(const Entry& entry) const {
    const auto found = voidings_.find(entry.id);
    return found == voidings_.end() ? Noted<Voiding>{} : found->second;
}

std::string shipment_name(const Lot& lot, int number) {
    return lot.name() + "/" + std::to_string(number);
}

}  // namespace lcdqc::lots
