#pragma once

#include <optional>

#include "db/plant/batch.hpp"
#include "db/plant/membership.hpp"
#include "db/plant/postgres.hpp"

namespace lcdqc::db::plant {

/// The server will not have this store.
class Refused : public std::invalid_argument {
public:
    /// A lasting refusal stands, and stops all shipping, until the station is rebuilt.
    Refused(const std::string& why, bool lasts) : std::invalid_argument(why), lasting(lasts) {}

    bool lasting;
};

struct Identity {
    std::string plant;
    bool simulated = false;
    std::string name;  ///< Of the station whose role is connected, if it is one's.
};

/// Refuses a database that is no plant's, or is of a newer format.
Identity identify(Postgres& server);

/// A chain as the server has it.
struct Witnessed {
    std::string station;
    std::string name;
    Head head;
    std::int64_t pictures_sent = 0;
    std::optional<std::int64_t> ends_at;  ///< Nothing for a chain in use.
};

/// The server took a chain's events up to `last`.
struct Receipt {
    std::int64_t number = 0;
    std::string station;
    std::int64_t last = 0;
    std::string received_at;

    bool operator==(const Receipt&) const = default;
};

struct Run {
    std::string station;
    std::int64_t first = 0;
    std::int64_t last = 0;
};

/// All that a station can ask of the server: see log.sql. Each call is one transaction.
class Server {
public:
    /// `machine` says where the store is, for the record of a refusal.
    Server(const Address& address, std::string machine, std::stop_token stop = {});

    [[nodiscard]] const Identity& identity() const { return identity_; }

    /// Joins the store's last chain to the plant if it is new; with `replacing`, in the place of the one in use.
    void visit(const std::vector<OwnChain>& chains, const std::string& place, std::int64_t number, bool replacing);
    /// Puts on the server's record that the store's past is not what it witnessed, and throws Refused.
    [[noreturn]] void refuse_as_rewritten(const std::string& sign);

    std::vector<Witnessed> chains();
    /// False, with nothing added, if the server has any of the batch already. `meanwhile` runs while it checks,
    /// when the batch is no longer needed here.
    bool send(const Batch& batch, const std::function<void()>& meanwhile = {});

    std::vector<Receipt> receipts_from(std::int64_t number, int most);
    std::vector<Event> events(const std::vector<Run>& runs);

    /// Those of `names` that the server has.
    std::vector<std::string> pictures_among(const std::vector<std::string>& names);
    std::string picture(const std::string& name);
    void send_picture(const std::string& name, const std::string& bytes);
    void note_pictures_sent(const std::string& chain, std::int64_t sequence);

private:
    Postgres postgres_;
    Identity identity_;
    std::string machine_;
};

}  // namespace lcdqc::db::plant
