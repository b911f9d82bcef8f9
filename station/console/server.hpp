#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include "station/console/http.hpp"

namespace lcdqc::console {

struct Limits {
    std::size_t header_bytes = 16'384;
    std::size_t body_bytes = 262'144;
    std::size_t connections = 256;
    std::chrono::milliseconds idle = std::chrono::seconds(30);      ///< Until a request's headers are all there.
    std::chrono::milliseconds transfer = std::chrono::seconds(60);  ///< For a body, either way.
};

struct Tls {
    std::filesystem::path certificate;
    std::filesystem::path key;
};

struct Listening {
    std::string address = "127.0.0.1";
    int port = 0;  ///< 0 takes any free one.
    std::optional<Tls> tls;
    Limits limits;
};

/// Both are called on several threads at once.
struct Handler {
    std::function<Response(const Request&)> answer;
    /// Asked before a body past the usual limit is read: how long this request's may be.
    std::function<std::size_t(const Request&)> upload_bytes;
};

/// One thread moves every socket's bytes and a few others answer, so a slow client holds up nothing but itself.
class Server {
public:
    /// Takes the port. Throws std::invalid_argument if it cannot, or for an address beyond loopback without TLS.
    explicit Server(const Listening& listening);
    ~Server();

    [[nodiscard]] int port() const;

    /// From now on Ctrl-C, SIGTERM and SIGHUP end `run` instead of the program.
    void stop_on_signal();
    /// Returns after `stop`, once no handler is running.
    void run(const Handler& handler);
    /// From any thread.
    void stop();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace lcdqc::console
