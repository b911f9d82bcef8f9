#pragma once

#include <nlohmann/json_fwd.hpp>

#include "station/console/http.hpp"

namespace lcdqc::testing {

/// One connection to a port on loopback. It is bare, so that a test can send what no library would.
class HttpClient {
public:
    explicit HttpClient(int port);
    ~HttpClient();
    HttpClient(const HttpClient&) = delete;
    HttpClient& operator=(const HttpClient&) = delete;

    /// With Host, Content-Length and the token, if there is one. Throws std::runtime_error if no answer comes.
    console::Response ask(const std::string& method, const std::string& target, const std::string& body = "");

    /// False once the server has closed.
    bool send(std::string_view bytes) const;
    /// Headers are by name in lower case.
    console::Response receive();
    /// Waits for the server to close, and returns false if it sends something instead.
    bool sees_close();

    std::string token;

private:
    bool read_more();

    int socket_;
    std::string unread_;
};

int status_of(const console::Response& response);
nlohmann::json json_of(const console::Response& response);

}  // namespace lcdqc::testing
