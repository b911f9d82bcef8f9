#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "inspection/lots/facts.hpp"

namespace lcdqc::lots {

/// A fact, with who recorded it and when.
struct Entry {
    std::string id;          ///< Unique across stations.
    std::int64_t order = 0;  ///< Among all entries of all lots. Clocks are not trusted for this.
    Time at;
    std::string by;
    Fact fact;
};

/// An entry whose fact is known to be a `Value`, or no entry. It is valid as long as its lot is.
template <typename Value>
struct Noted {
    const Entry* entry = nullptr;

    explicit operator bool() const { return entry != nullptr; }
    const Value& operator*() const { return std::get<Value>(entry->fact); }
    const Value* operator->() const { return &**this; }
};

/// Where a lot is in a plant. At a station that has joined none, the names are empty and every lot is here.
struct Whereabouts {
    std::string opened_at;
    std::string station;                 ///< The one that holds it now.
    bool here = true;                    ///< Whether the store that it was read from may add to it.
    std::vector<std::string> namesakes;  ///< The ids of other lots, not void, that were opened under its name.
};

/// A lot is its entries, which are only ever added to. All else is worked out from them. Copies share the entries.
class Lot {
public:
    /// The first entry is the lot's opening.
    void add(Entry entry);

    [[nodiscard]] const std::string& id() const { return entries_.front()->id; }
    [[nodiscard]] const Opening& terms() const { return std::get<Opening>(entries_.front()->fact); }
    [[nodiscard]] const std::string& name() const { return terms().lot; }
    [[nodiscard]] State state() const { return state_; }

    /// The decision that stands, if the lot is closed, and the supervisor's last word since.
    [[nodiscard]] Noted<Closing> closing() const { return closing_; }
    [[nodiscard]] Noted<Ruling> ruling() const { return ruling_; }

    [[nodiscard]] const Whereabouts& whereabouts() const { return whereabouts_; }
    void locate(Whereabouts whereabouts) { whereabouts_ = std::move(whereabouts); }

    /// Voided ones too.
    [[nodiscard]] const std::vector<std::shared_ptr<const Entry>>& entries() const { return entries_; }
    [[nodiscard]] Noted<Voiding> voiding_of(const Entry& entry) const;

    /// The entries of one kind that are not void, oldest first.
    template <typename Value>
    [[nodiscard]] std::vector<Noted<Value>> all() const {
        std::vector<Noted<Value>> found;
        for (const auto& entry : entries_) {
            if (std::holds_alternative<Value>(entry->fact) && !voiding_of(*entry)) {
                found.push_back({entry.get()});
            }
        }
        return found;
    }

    template <typename Value>
    [[nodiscard]] Noted<Value> last() const {
        const auto found = all<Value>();
        return found.empty() ? Noted<Value>{} : found.back();
    }

private:
    std::vector<std::shared_ptr<const Entry>> entries_;
    std::map<std::string, Noted<Voiding>> voidings_;
    State state_ = State::open;
    Noted<Closing> closing_;
    Noted<Ruling> ruling_;
    Whereabouts whereabouts_;
};

/// "L-1/2", for the second shipment from lot L-1.
std::string shipment_name(const Lot& lot, int number);

}  // namespace lcdqc::lots
