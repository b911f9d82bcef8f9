#include "db/store.hpp"

#include <fmt/format.h>
#include <sqlite3.h>
#include <unistd.h>

#include <thread>

#include "db/digest.hpp"
#include "db/migration.hpp"
#include "db/plant/membership.hpp"
#include "db/schema.hpp"
#include "db/soundness.hpp"
#include "db/sql.hpp"
#include "db/trouble.hpp"

namespace lcdqc::db {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr std::chrono::milliseconds patience = 2min;  // With other writers.
constexpr std::size_t station_id_bytes = 8;
constexpr std::string_view simulated_body = R"({"simulated":true})";
constexpr std::string_view real_body = R"({"simulated":false})";

int pragma(Connection& connection, const std::string& name) {
    return connection.execAndGet("PRAGMA " + name).getInt();
}

bool is_unused(Connection& connection) {
    return connection.execAndGet("SELECT count(*) FROM sqlite_schema").getInt() == 0 &&
           pragma(connection, "application_id") == 0;
}

/// SQLite does not wait for other connections on this one statement.
void use_write_ahead_log(Connection& connection) {
    const auto deadline = std::chrono::steady_clock::now() + patience;
    while (connection.tryExec("PRAGMA journal_mode = WAL") == SQLITE_BUSY &&
           std::chrono::steady_clock::now() < deadline) {
        std::this_thread::sleep_for(10ms);
    }
}

[[noreturn]] void refuse_other_file(const fs::path& path) {
    throw std::invalid_argument(fmt::format("{} is not an lcdqc store", path.string()));
}

void check_format(Store& store, const fs::path& path) {
    auto& connection = store.connection();
    if (pragma(connection, "application_id") != application_id) {
        refuse_other_file(path);
    }
    const int version = pragma(connection, "user_version");
    if (version < 1 || version > format_version) {
        throw std::invalid_argument(fmt::format("{} has format {}, and this lcdqc knows format {}; use a newer release",
                                                path.string(), version, format_version));
    }
    use_write_ahead_log(connection);
    if (version < format_version) {
        migrate(store);
    }
}

bool may_write(const fs::path& path) {
    return access(path.c_str(), W_OK) == 0 || errno == ENOENT;
}

/// Even to read, SQLite makes journal files. In a read-only folder it cannot, and beside a read-only file they would be
/// read-only too, and keep the owner out. Where there are none, the file holds everything and can be read without.
std::unique_ptr<Connection> connect(const fs::path& path, int flags) {
    const auto file = path.empty() ? ":memory:" : fs::weakly_canonical(fs::absolute(path)).string();
    if (!path.empty() && !(may_write(file) && may_write(fs::path(file).parent_path())) && !fs::exists(file + "-wal") &&
        !fs::exists(file + "-journal")) {
        if (!Store::exists(file)) {
            throw std::runtime_error(fmt::format("cannot make the store {}: its folder is read-only", path.string()));
        }
        std::string address = "file:";
        for (const unsigned char letter : file) {
            address += fmt::format("%{:02x}", letter);
        }
        return std::make_unique<Connection>(address + "?immutable=1", SQLite::OPEN_READONLY | SQLite::OPEN_URI);
    }
    return std::make_unique<Connection>(file, flags, static_cast<int>(patience.count()));
}

const std::string& insertion(Projection table) {
    static const auto statements = [] {
        std::vector<std::string> sql;
        for (const auto& shape : projections()) {
            sql.push_back(fmt::format("INSERT INTO {} VALUES (?, ?, {})", shape.name,
                                      fmt::join(std::vector(shape.columns.size(), '?'), ", ")));
        }
        return sql;
    }();
    return statements.at(static_cast<std::size_t>(table));
}

}  // namespace

Store::Store(fs::path path, int flags)
    : path_(std::move(path)),
      evidence_(path_.empty() ? "" : fs::weakly_canonical(path_).string() + ".evidence"),
      clock_([] { return std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now()); }) {
    // SQLite would take a file of one byte for an empty database, and write over it.
    std::error_code ignored;
    if (fs::exists(path_, ignored) && (!fs::is_regular_file(path_) || fs::file_size(path_) == 1)) {
        refuse_other_file(path_);
    }
    try {
        connection_ = connect(path_, flags);
        connection_->exec("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF");
    } catch (const SQLite::Exception& error) {
        if (error.getErrorCode() == SQLITE_NOTADB) {
            refuse_other_file(path_);
        }
        if (is_damage(error)) {
            throw_damaged(*this, error.what());
        }
        throw std::runtime_error(fmt::format("cannot open {}: {}", path_.string(), explain(error)));
    }
}

Store::Store(Store&& other) noexcept = default;
Store& Store::operator=(Store&& other) noexcept = default;
Store::~Store() = default;

bool Store::exists(const fs::path& path) {
    std::error_code ignored;
    return fs::exists(path, ignored) && fs::file_size(path, ignored) != 0;
}

Store Store::open(const fs::path& path) {
    auto store = open_or_blank(path);
    if (store.path_.empty()) {
        throw std::invalid_argument(fmt::format("there is no store at {}", path.string()));
    }
    return store;
}

Store Store::open_or_blank(const fs::path& path) {
    if (exists(path)) {
        // A program that was killed while making the store leaves a file, which SQLite empties on opening.
        Store store(path, SQLite::OPEN_READWRITE);
        if (!is_unused(*store.connection_)) {
            check_format(store, path);
            return store;
        }
    }
    Store blank("", SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE);
    blank.create(Reality::real, "");
    return blank;
}

Store Store::open_or_create(const fs::path& path, Reality reality, const std::string& actor) {
    if (path.empty()) {
        throw std::invalid_argument("the store's name is blank");
    }
    std::error_code ignored;
    fs::create_directories(path.parent_path(), ignored);
    Store store(path, SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE);
    if (is_unused(*store.connection_)) {
        store.create(reality, actor);
    }
    check_format(store, path);
    return store;
}

void Store::create(Reality reality, const std::string& actor) {
    // Before the log is switched on, so that a program that opens the file meanwhile finds all of it or none.
    Transaction transaction(*this);
    if (is_unused(*connection_)) {
        connection_->exec(schema_sql());
        begin_chain(actor, "store.created", std::string(reality == Reality::simulated ? simulated_body : real_body));
        transaction.commit();
    }
}

bool Store::simulated() const {
    const auto first = texts(*connection_, "SELECT body ->> 'simulated' FROM events WHERE position = 1");
    if (first.empty()) {
        throw std::runtime_error(fmt::format("{} has lost its first event; run `lcdqc audit verify`", path_.string()));
    }
    return first.front() != "0";
}

std::string Store::station() const {
    auto& row = connection_->prepared("SELECT station FROM chains WHERE own");
    auto own = row.executeStep() ? row.getColumn(0).getString() : "";
    row.reset();
    if (own.empty()) {
        throw std::runtime_error(fmt::format("{} has no chain of its own; run `lcdqc audit verify`", path_.string()));
    }
    return own;
}

Head Store::head() const {
    return head_of(station());
}

Head Store::head_of(const std::string& station) const {
    auto& row = connection_->prepared("SELECT sequence, hash FROM chains WHERE station = ?");
    row.bind(1, station);
    auto head = row.executeStep() ? Head{row.getColumn(0).getInt64(), row.getColumn(1).getString()} : Head{};
    row.reset();
    return head;
}

std::int64_t Store::event_count() const {
    return connection_->execAndGet("SELECT max(position) FROM events").getInt64();
}

std::vector<Event> Store::events_about(const std::string& subject, std::int64_t after_position) const {
    std::vector<Event> events;
    for_each_row(
        *connection_, select_events + "WHERE subject = ? AND position > ? ORDER BY position",
        [&](const SQLite::Statement& row) {
            auto event = event_at(row);
            const auto last_position = events.empty() ? after_position : events.back().position;
            require_sound(*this, event, event.subject == subject && event.position > last_position);
            events.push_back(std::move(event));
        },
        subject, after_position);
    return events;
}

Event Store::append(const std::string& actor, std::string_view type, const std::string& subject, std::string body) {
    Event event{.station = station(), .at = lots::utc_text(now()), .actor = actor, .type = std::string(type)};
    const auto previous = head_of(event.station);
    event.sequence = previous.sequence + 1;
    event.subject = subject.empty() ? event.id() : subject;
    event.body = std::move(body);
    event.hash = hash_of(event, previous.hash);
    insert(event);
    return event;
}

void Store::adopt(const Event& event) {
    const auto previous = head_of(event.station);
    if (event.sequence != previous.sequence + 1 ||
        (!plant::is_withheld(event) && event.hash != hash_of(event, previous.hash))) {
        throw std::invalid_argument(fmt::format("event {} does not continue its station's chain", event.id()));
    }
    insert(event);
}

void Store::begin_chain(const std::string& actor, std::string_view type, std::string body) {
    connection_->run("UPDATE chains SET own = 0");
    connection_->run("INSERT INTO chains VALUES (?, 0, '', 1)", random_hex(station_id_bytes));
    append(actor, type, "store", std::move(body));
}

void Store::insert(const Event& event) {
    if (sqlite3_txn_state(connection_->getHandle(), nullptr) != SQLITE_TXN_WRITE) {
        throw std::logic_error("an event needs a transaction");
    }
    connection_->run("INSERT INTO events VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", event.station, event.sequence,
                     event.at, event.actor, event.type, event.subject, event.body, event.hash);
    const std::int64_t position = connection_->getLastInsertRowid();
    int ordinal = 0;
    for (const auto& [table, values] : rows_of(event)) {
        auto& statement = connection_->prepared(insertion(table));
        statement.bind(1, position);
        statement.bind(2, ordinal++);
        int index = 2;
        for (const auto& value : values) {
            statement.bind(++index, value);
        }
        statement.exec();
    }
    connection_->run("INSERT INTO chains VALUES (?1, ?2, ?3, 0) ON CONFLICT DO UPDATE SET sequence = ?2, hash = ?3",
                     event.station, event.sequence, event.hash);
}

}  // namespace lcdqc::db
