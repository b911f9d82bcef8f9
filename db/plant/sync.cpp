#include "db/plant/sync.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "db/plant/pull.hpp"
#include "db/plant/witness.hpp"
#include "db/sql.hpp"

namespace lcdqc::db::plant {
namespace {

constexpr int max_tries = 4;

std::string machine_of(const Store& store) {
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    return tidy(fmt::format("{}:{}", host.data(), std::filesystem::weakly_canonical(store.path()).string()));
}

template <typename Edit>
void amend(Store& store, Edit edit) {
    Transaction transaction(store);
    auto membership = membership_of(store);
    edit(membership);
    save(store, membership);
    transaction.commit();
}

/// Not if the store has been rebuilt since, and not again and again while the server is down.
void note_failure(Store& store, const std::string& chain, const std::string& error, bool lasting) {
    if (const auto noted = membership_of(store); noted.error == error && (!lasting || noted.refusal == error)) {
        return;
    }
    amend(store, [&](Membership& membership) {
        if (store.station() == chain) {
            membership.error = error;
            membership.refusal = lasting ? error : membership.refusal;
        }
    });
}

}  // namespace

Moved& Moved::operator+=(const Moved& more) {
    events_sent += more.events_sent;
    events_received += more.events_received;
    pictures_sent += more.pictures_sent;
    pictures_received += more.pictures_received;
    return *this;
}

Meeting::Meeting(Store& store, const Address& address, const std::stop_token& stop)
    : store_(store), turn_(store, stop), server_(address, machine_of(store), stop), chain_(store.station()) {}

void Meeting::refuse_other_plant(const Membership& membership, bool replacing) const {
    const auto& [plant, simulated, name] = server_.identity();
    if (simulated != store_.simulated()) {
        throw Refused(simulated ? "the plant is simulated, and this store is real; see `lcdqc init --simulated`"
                                : "this store is simulated, and the plant is for real units",
                      false);
    }
    // A copy goes on to the server whatever its role, to be put on record there.
    if (membership.joined() && membership.name != name && (replacing || membership.place == place_of(store_))) {
        throw Refused(fmt::format("this store is {}'s, and the connection is {}'s", membership.name, name), false);
    }
    if (membership.joined() && membership.plant != plant && !replacing) {
        throw Refused("this store is in another plant; if that server is gone for good, run `lcdqc plant rebuild`",
                      false);
    }
}

void Meeting::visit(bool replacing) {
    // On disk first, so that a break in between skips a number and never repeats one.
    amend(store_, [&](Membership& membership) { visit_ = ++membership.visits; });
    server_.visit(own_chains(store_), place_of(store_), visit_, replacing);
}

void Meeting::note_joining(const std::string& actor, const std::string& reason) {
    const auto& [plant, simulated, name] = server_.identity();
    auto membership = membership_of(store_);
    membership.plant = plant;
    membership.name = name;
    membership.place = place_of(store_);
    membership.chain = reason.empty() ? chain_ : "";
    membership.refusal.clear();
    save(store_, membership);
    store_.append(actor, "plant.joined", "plant",
                  nlohmann::json{{"plant", plant}, {"name", name}, {"reason", reason}}.dump());
}

void Meeting::introduce() {
    const auto membership = membership_of(store_);
    if (!membership.refusal.empty()) {
        throw Refused(membership.refusal, true);
    }
    refuse_other_plant(membership, false);
    visit(false);
    if (!membership.joined()) {
        Transaction transaction(store_);
        note_joining(server_.identity().name, "");
        transaction.commit();
    }
    compare_chains();
}

void Meeting::take_over(const std::string& actor, const std::string& reason) {
    refuse_other_plant(membership_of(store_), true);
    if (const auto obstacle = obstacle_to_rebuilding(store_, server_); !obstacle.empty()) {
        throw Refused(fmt::format("this store cannot be {}: {}; keep the file, and rebuild with a new --db",
                                  server_.identity().name, obstacle),
                      false);
    }
    Transaction transaction(store_);
    const nlohmann::json body{
        {"simulated", store_.simulated()}, {"continues", chain_}, {"continues_hash", store_.head().hash}};
    store_.begin_chain(actor, "store.rebuilt", body.dump());
    chain_ = store_.station();
    note_joining(actor, reason);
    transaction.commit();
    visit(true);
    compare_chains();
}

void Meeting::compare_chains() {
    const auto chains = server_.chains();
    for (const auto& own : own_chains(store_)) {
        const auto seen = std::ranges::find(chains, own.station, &Witnessed::station);
        auto sign = seen == chains.end() ? fmt::format("the server never heard of its chain {}", own.station)
                                         : disagreement(store_, server_, own, *seen, own.station != chain_);
        sign = sign.empty() ? patrol(store_, own, visit_) : sign;
        if (store_.station() != chain_) {
            throw std::runtime_error("the store was restored during the sync");
        }
        if (!sign.empty()) {
            server_.refuse_as_rewritten(sign);
        }
    }
    Transaction transaction(store_);
    note_chains(store_, chains);
    transaction.commit();
}

std::int64_t Meeting::push_chain(const OwnChain& chain) {
    const auto note = [&](std::int64_t sent) {
        store_.connection().run("UPDATE plant_chains SET sent = ?1 WHERE station = ?2 AND sent < ?1", sent,
                                chain.station);
    };
    auto sent = chain.sent;
    for (auto batch = batch_of(store_, chain.station, sent); batch.last > sent;) {
        const auto last = batch.last;
        const auto meanwhile = [&] {
            note(sent);
            batch = batch_of(store_, chain.station, last, std::move(batch));
        };
        if (!server_.send(batch, meanwhile)) {
            break;
        }
        sent = last;
    }
    note(sent);
    return sent;
}

std::int64_t Meeting::push() {
    std::int64_t pushed = 0;
    for (int tries = 0; tries < max_tries; ++tries) {
        bool all_sent = true;
        for (const auto& chain : own_chains(store_)) {
            if (all_sent && chain.sent < chain.head.sequence) {
                const auto sent = push_chain(chain);
                pushed += sent - chain.sent;
                all_sent = sent >= chain.head.sequence;
            }
        }
        if (all_sent) {
            return pushed;
        }
        // The batch of a sync that was broken off got through after all.
        compare_chains();
    }
    throw std::runtime_error("the store's last events cannot be sent; run `lcdqc audit verify`");
}

Moved Meeting::exchange(Deadline for_pictures) {
    Moved moved{.events_sent = push(), .events_received = pull(store_, server_)};
    amend(store_, [&](Membership& membership) {
        membership.chain = chain_;
        membership.synced_at = lots::utc_text(store_.now());
        membership.error.clear();
    });
    moved.pictures_sent = send_pictures(store_, server_, for_pictures);
    moved.pictures_received = fetch_pictures(store_, server_, for_pictures);
    return moved;
}

Moved sync(Store& store, const Address& address, const std::stop_token& stop, Deadline for_pictures) {
    const auto chain = store.station();
    try {
        Meeting meeting(store, address, stop);
        meeting.introduce();
        return meeting.exchange(for_pictures);
    } catch (const std::exception& error) {
        const auto* refused = dynamic_cast<const Refused*>(&error);
        const bool lasting = refused != nullptr && refused->lasting;
        if (lasting || !stop.stop_requested()) {
            note_failure(store, chain, error.what(), lasting);
        }
        throw;
    }
}

}  // namespace lcdqc::db::plant
