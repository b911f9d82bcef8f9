#include "db/plant/postgres.hpp"

#include <fmt/format.h>
#include <poll.h>

#include <array>
#include <optional>

#include "db/plant/pq_library.hpp"
#include "inspection/sampling/spelling.hpp"

namespace lcdqc::db::plant {
namespace {

using namespace std::chrono_literals;
using Result = std::unique_ptr<PGresult, void (*)(PGresult*)>;

constexpr auto connecting_patience = 10s;
constexpr auto answer_patience = 120s;
constexpr int stop_check_ms = 50;
constexpr std::size_t copy_chunk_bytes = 1 << 16;

// The keepalives make the server drop a station that lost power in mid-batch, whose rows would block its next try.
constexpr const char* session_sql =
    "SET tcp_keepalives_idle = 20; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 4; "
    "SET default_transaction_isolation = 'read committed'; SET jit = off; SET work_mem = '32MB'";

Rows rows_of(const PGresult* result) {
    Rows rows(pq().ntuples(result));
    for (int row = 0; row < std::ssize(rows); ++row) {
        for (int column = 0; column < pq().nfields(result); ++column) {
            rows[row].emplace_back(pq().getvalue(result, row, column), pq().getlength(result, row, column));
        }
    }
    return rows;
}

}  // namespace

Postgres::Postgres(const Address& address, std::stop_token stop)
    : connection_(nullptr, pq().finish), stop_(std::move(stop)) {
    connect(address);
    run(session_sql);
}

void Postgres::connect(const Address& address) {
    const std::array<const char*, 4> keys{"fallback_application_name", "dbname", "client_encoding", nullptr};
    const std::array<const char*, 4> values{"lcdqc", address.secret_text().c_str(), "UTF8", nullptr};
    connection_.reset(pq().connectStartParams(keys.data(), values.data(), 1));
    if (!connection_ || pq().status(connection_.get()) == CONNECTION_BAD) {
        give_up();
    }
    pq().setNoticeProcessor(
        connection_.get(), [](void* /*argument*/, const char* /*notice*/) {}, nullptr);
    for (auto step = PGRES_POLLING_WRITING; step != PGRES_POLLING_OK; step = pq().connectPoll(connection_.get())) {
        if (step == PGRES_POLLING_FAILED) {
            give_up();
        }
        await(step == PGRES_POLLING_READING ? POLLIN : POLLOUT, connecting_patience);
    }
    pq().setnonblocking(connection_.get(), 1);
}

void Postgres::give_up(std::string why) const {
    if (why.empty()) {
        why = pq().errorMessage(connection_.get());
        why = tidy(why.substr(0, why.find('\n')));
    }
    throw Unreachable("cannot reach the plant's server: " + why);
}

void Postgres::await(short events, std::chrono::seconds patience) const {
    const auto deadline = std::chrono::steady_clock::now() + patience;
    pollfd socket{pq().socket(connection_.get()), events, 0};
    if (socket.fd < 0) {
        give_up();
    }
    do {
        if (stop_.stop_requested()) {
            throw Unreachable("the sync was stopped");
        }
        if (std::chrono::steady_clock::now() > deadline) {
            give_up(fmt::format("it has been silent for {} seconds", patience.count()));
        }
    } while (poll(&socket, 1, stop_check_ms) <= 0);
}

/// `queued` is what libpq said on taking the message.
void Postgres::flush(int queued) {
    int left = queued == 1 ? pq().flush(connection_.get()) : -1;
    while (left == 1) {
        await(POLLIN | POLLOUT, answer_patience);
        left = pq().consumeInput(connection_.get()) == 1 ? pq().flush(connection_.get()) : -1;
    }
    if (left != 0) {
        give_up();
    }
}

Rows Postgres::answer() {
    Rows rows;
    std::optional<SqlError> error;
    for (;;) {
        while (pq().isBusy(connection_.get()) == 1) {
            await(POLLIN, answer_patience);
            if (pq().consumeInput(connection_.get()) == 0) {
                give_up();
            }
        }
        const Result result(pq().getResult(connection_.get()), pq().clear);
        if (!result || pq().resultStatus(result.get()) == PGRES_COPY_IN) {
            break;
        }
        if (pq().resultStatus(result.get()) != PGRES_FATAL_ERROR) {
            rows = rows_of(result.get());
        } else if (const char* state = pq().resultErrorField(result.get(), PG_DIAG_SQLSTATE)) {
            const char* message = pq().resultErrorField(result.get(), PG_DIAG_MESSAGE_PRIMARY);
            error.emplace("the plant's server says: " + tidy(message != nullptr ? message : state), state);
        } else {
            give_up();
        }
    }
    if (error) {
        throw SqlError(*error);
    }
    return rows;
}

Rows Postgres::query(const std::string& sql, const std::vector<std::string>& values, Format format) {
    std::vector<const char*> starts;
    std::vector<int> lengths;
    for (const auto& value : values) {
        starts.push_back(value.c_str());
        lengths.push_back(static_cast<int>(value.size()));
    }
    const int binary = format == Format::binary ? 1 : 0;
    flush(pq().sendQueryParams(connection_.get(), sql.c_str(), static_cast<int>(values.size()), nullptr, starts.data(),
                               lengths.data(), std::vector(values.size(), binary).data(), binary));
    return answer();
}

void Postgres::run(const std::string& script) {
    flush(pq().sendQuery(connection_.get(), script.c_str()));
    answer();
}

void Postgres::copy(const std::string& sql, std::string_view data, const std::function<void()>& meanwhile) {
    run(sql);
    // After an error the server reads on to the end of the data, and libpq keeps the error until it is asked.
    for (std::size_t at = 0; at < data.size(); at += copy_chunk_bytes) {
        const auto chunk = data.substr(at, copy_chunk_bytes);
        flush(pq().putCopyData(connection_.get(), chunk.data(), static_cast<int>(chunk.size())));
    }
    flush(pq().putCopyEnd(connection_.get(), nullptr));
    if (meanwhile) {
        meanwhile();
    }
    answer();
}

std::string Postgres::verifier_of(const std::string& password) const {
    const std::unique_ptr<char, void (*)(void*)> verifier(
        pq().encryptPasswordConn(connection_.get(), password.c_str(), "", "scram-sha-256"), pq().freemem);
    if (!verifier) {
        throw std::runtime_error("libpq cannot hash a password");
    }
    return verifier.get();
}

std::string Postgres::setting(std::string_view keyword) const {
    const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> options(pq().conninfo(connection_.get()),
                                                                                 pq().conninfoFree);
    for (const auto* option = options.get(); option != nullptr && option->keyword != nullptr; ++option) {
        if (option->keyword == keyword && option->val != nullptr) {
            return option->val;
        }
    }
    return "";
}

}  // namespace lcdqc::db::plant
