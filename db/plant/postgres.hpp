#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <vector>

#include "db/plant/address.hpp"

struct pg_conn;

namespace lcdqc::db::plant {

/// The server cannot be reached, or went away or silent, or the caller asked to stop.
class Unreachable : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The server answered with an error.
class SqlError : public std::runtime_error {
public:
    SqlError(const std::string& message, std::string code) : std::runtime_error(message), state(std::move(code)) {}

    std::string state;  ///< The SQLSTATE.
};

/// A null is an empty string.
using Rows = std::vector<std::vector<std::string>>;

/// One connection. No call waits without limit, and each gives up soon after a stop is requested.
class Postgres {
public:
    enum class Format { text, binary };

    explicit Postgres(const Address& address, std::stop_token stop = {});

    /// `format` is that of both the values and the answer.
    Rows query(const std::string& sql, const std::vector<std::string>& values = {}, Format format = Format::text);
    /// Any number of statements.
    void run(const std::string& script);
    /// `sql` is a COPY FROM STDIN. `meanwhile` runs between the end of the data and the server's answer.
    void copy(const std::string& sql, std::string_view data, const std::function<void()>& meanwhile = {});

    /// What the server keeps of a password, so that the password itself is in none of its logs.
    [[nodiscard]] std::string verifier_of(const std::string& password) const;
    /// One of libpq's connection settings as it is in force, such as "host".
    [[nodiscard]] std::string setting(std::string_view keyword) const;

private:
    void connect(const Address& address);
    void await(short events, std::chrono::seconds patience) const;
    void flush(int queued);
    Rows answer();
    [[noreturn]] void give_up(std::string why = "") const;

    std::unique_ptr<pg_conn, void (*)(pg_conn*)> connection_;
    std::stop_token stop_;
};

}  // namespace lcdqc::db::plant
