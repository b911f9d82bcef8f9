#include "db/plant/sync.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <thread>

#include "db/plant/pull.hpp"
#include "db/plant/witness.hpp"
#include "db/sql.hpp"

namespace lcdqc::db::plant {
namespace {

using namespace std::chrono_literals;

constexpr int max_repeated_batches = 3;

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

}  // namespace

Moved& Moved::operator+=(const Moved& more) {
    events_sent += more.events_sent;
    events_received += more.events_received;
    pictures_sent += more.pictures_sent;
    pictures_received += more.pictures_received;
    return *this;
}

Meeting::Turn::Turn(const Store& store, const std::stop_token& stop) {
    // Not the store itself: closing any descriptor of that would drop SQLite's locks.
    const auto path = std::filesystem::weakly_canonical(store.path()).string() + ".sync";
    file_ = open(path.c_str(), O_RDONLY | O_CREAT | O_CLOEXEC, 0666);
    while (file_ < 0 || flock(file_, LOCK_EX | LOCK_NB) != 0) {
        if (const int error = errno; error != EWOULDBLOCK || stop.stop_requested()) {
            close(file_);
            throw std::system_error(error, std::generic_category(), "cannot lock " + path);
        }
        std::this_thread::sleep_for(20ms);
    }
}

Meeting::Turn::~Turn() {
    close(file_);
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

std::int64_t Meeting::push() {
    std::int64_t pushed = 0;
    for (int repeats = 0;;) {
        const auto chains = own_chains(store_);
        const auto behind = std::ranges::find_if(chains, [](const auto& own) { return own.sent < own.head.sequence; });
        if (behind == chains.end()) {
            return pushed;
        }
        const auto batch = batch_of(store_, behind->station, behind->sent);
        if (batch.last == behind->sent) {
            server_.refuse_as_rewritten(
                fmt::format("the events after {}-{} were removed", behind->station, batch.last));
        }
        if (server_.send(batch)) {
            store_.connection().run("UPDATE plant_chains SET sent = ? WHERE station = ?", batch.last, behind->station);
            pushed += batch.last - behind->sent;
        } else if (++repeats <= max_repeated_batches) {
            // The batch of a sync that was broken off got through after all.
            compare_chains();
        } else {
            throw std::runtime_error("the plant's server has events beyond the end of their chain");
        }
    }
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
    try {
        Meeting meeting(store, address, stop);
        meeting.introduce();
        return meeting.exchange(for_pictures);
    } catch (const std::exception& error) {
        const auto* refused = dynamic_cast<const Refused*>(&error);
        const bool lasting = refused != nullptr && refused->lasting;
        if (lasting || (!stop.stop_requested() && membership_of(store).error != error.what())) {
            amend(store, [&](Membership& membership) {
                membership.error = error.what();
                membership.refusal = lasting ? error.what() : membership.refusal;
            });
        }
        throw;
    }
}

}  // namespace lcdqc::db::plant
