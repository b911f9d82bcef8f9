#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "db/event.hpp"
#include "db/evidence_folder.hpp"
#include "inspection/lots/lot.hpp"

namespace lcdqc::db {

class Connection;

class Damaged : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// A store is one or the other from its creation.
enum class Reality { real, simulated };

/// The station's records: a log of events that is only added to, and its evidence files.
/// It is for one thread at a time. Any number of threads and programs may each have the same file open.
class Store {
public:
    /// Whether there is anything at `path` to open. An empty file is nothing.
    static bool exists(const std::filesystem::path& path);

    /// Throws std::invalid_argument if the file is missing, is not a store, or is of a newer format; Damaged if
    /// SQLite cannot make sense of it.
    static Store open(const std::filesystem::path& path);
    static Store open_or_create(const std::filesystem::path& path, Reality reality, const std::string& actor);
    /// Where there is none yet, a blank one in memory with an empty path, which answers as a new store would.
    static Store open_or_blank(const std::filesystem::path& path);

    Store(Store&& other) noexcept;
    Store& operator=(Store&& other) noexcept;
    ~Store();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] const EvidenceFolder& evidence() const { return evidence_; }
    [[nodiscard]] bool simulated() const;

    [[nodiscard]] lots::Time now() const { return clock_(); }
    void set_clock(std::function<lots::Time()> clock) { clock_ = std::move(clock); }

    /// The chain that this store adds to, and its end.
    [[nodiscard]] std::string station() const;
    [[nodiscard]] Head head() const;

    [[nodiscard]] std::int64_t event_count() const;
    /// Oldest first.
    [[nodiscard]] std::vector<Event> events_about(const std::string& subject, std::int64_t after_position = 0) const;

    // These three need a Transaction.
    /// An empty subject means the event's own id.
    Event append(const std::string& actor, std::string_view type, const std::string& subject, std::string body);
    /// Takes an event from another store. Throws std::invalid_argument unless it is the next link of its chain.
    void adopt(const Event& event);
    /// Goes on under a new station id, so that a copy never gives out an id that its original may have used.
    void begin_chain(const std::string& actor, std::string_view type, std::string body);

    /// For the sources of db/.
    [[nodiscard]] Connection& connection() const { return *connection_; }

    /// The lot read last, so that the next unit of a long lot costs only the events since.
    struct RecentLot {
        lots::Lot lot;
        Event last;
    };
    [[nodiscard]] RecentLot& recent_lot() const { return recent_lot_; }

private:
    Store(std::filesystem::path path, int flags);
    void create(Reality reality, const std::string& actor);
    void insert(const Event& event);
    [[nodiscard]] Head head_of(const std::string& station) const;

    std::filesystem::path path_;
    std::unique_ptr<Connection> connection_;
    EvidenceFolder evidence_;
    std::function<lots::Time()> clock_;
    mutable RecentLot recent_lot_;
};

/// All or nothing. It waits its turn among writers, so what is read inside it cannot change before `commit`.
class Transaction {
public:
    explicit Transaction(Store& store);
    ~Transaction();
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;

    /// Returns once the change is on disk.
    void commit();

private:
    Connection* connection_;
};

/// While it lives, reads see the store as it was at one moment, and hold up no writer.
class Snapshot {
public:
    explicit Snapshot(const Store& store);
    ~Snapshot();
    Snapshot(const Snapshot&) = delete;
    Snapshot& operator=(const Snapshot&) = delete;

private:
    Connection* connection_;
};

}  // namespace lcdqc::db
