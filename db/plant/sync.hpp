#pragma once

#include "db/plant/pictures.hpp"
#include "db/plant/turn.hpp"

namespace lcdqc::db::plant {

struct Moved {
    std::int64_t events_sent = 0;
    std::int64_t events_received = 0;
    std::int64_t pictures_sent = 0;
    std::int64_t pictures_received = 0;

    Moved& operator+=(const Moved& more);
};

/// One meeting of a store with the server. A store has one at a time, and another waits for it to end.
/// Every step can be broken off anywhere and done again: how far each side has got is only ever read from that side.
class Meeting {
public:
    Meeting(Store& store, const Address& address, const std::stop_token& stop = {});

    /// Has the server check the store, which joins the plant if it is in none. Throws Refused.
    void introduce();
    /// Instead of `introduce`: makes this store the station, in the place of whichever was. Refuses one that
    /// contradicts the server.
    void take_over(const std::string& actor, const std::string& reason);

    /// Returns how many events the server took.
    std::int64_t push();
    /// Pushes and pulls the events, and then the pictures until the deadline.
    Moved exchange(Deadline for_pictures = Deadline::max());

private:
    void refuse_other_plant(const Membership& membership, bool replacing) const;
    void visit(bool replacing);
    void compare_chains();
    /// Returns the sequence reached, which falls short if the server had a batch already.
    std::int64_t push_chain(const OwnChain& chain);
    void note_joining(const std::string& actor, const std::string& reason);

    Store& store_;
    Turn turn_;
    Server server_;
    std::string chain_;
    std::int64_t visit_ = 0;
};

/// A whole meeting, whose failure is noted in the store for the station's status before it is thrown on.
Moved sync(Store& store, const Address& address, const std::stop_token& stop = {},
           Deadline for_pictures = Deadline::max());

}  // namespace lcdqc::db::plant
