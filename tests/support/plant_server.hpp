#pragma once

#include <sys/types.h>

#include "db/plant/postgres.hpp"
#include "db/store.hpp"
#include "tests/support/scratch.hpp"

namespace lcdqc::testing {

/// A throw-away PostgreSQL that listens only on a socket in its own folder, and asks stations for their passwords.
/// It ends with this object, or with the program however that dies.
class PlantServer {
public:
    /// `settings` are such as "fsync=off".
    explicit PlantServer(std::vector<std::string> settings = {"fsync=off", "shared_buffers=16MB"});
    ~PlantServer();
    PlantServer(const PlantServer&) = delete;
    PlantServer& operator=(const PlantServer&) = delete;

    /// Returns once it takes connections.
    void start();
    /// As in a power cut: every process of it at once, with no chance to write anything.
    void kill();

    /// Runs `plant init`.
    void add(const std::vector<std::string>& stations, db::Reality reality = db::Reality::real) const;

    [[nodiscard]] std::string admin(const std::string& database = "postgres") const;
    [[nodiscard]] std::string url(const std::string& station) const;
    [[nodiscard]] std::string password(const std::string& station) const;

    /// As the administrator.
    db::plant::Rows query(const std::string& sql) const;
    [[nodiscard]] std::string value(const std::string& sql) const { return query(sql).at(0).at(0); }

    /// Where one of PostgreSQL's own programs is.
    static std::string program(const std::string& name);

    Scratch scratch;

private:
    [[nodiscard]] pid_t spawn(std::vector<std::string> words) const;
    [[noreturn]] void fail(const std::string& what) const;

    std::vector<std::string> settings_;
    pid_t postmaster_ = 0;
};

/// Asks again and again, and throws after two minutes.
void wait_until(const std::function<bool()>& done);

}  // namespace lcdqc::testing
