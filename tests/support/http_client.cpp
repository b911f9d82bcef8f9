#include "tests/support/http_client.hpp"

#include <fmt/format.h>
#include <netinet/in.h>
#include <unistd.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "inspection/sampling/spelling.hpp"

namespace lcdqc::testing {

HttpClient::HttpClient(int port) : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    const timeval patience{.tv_sec = 120};
    setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    if (connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
        close(socket_);
        throw std::runtime_error(fmt::format("nothing listens on port {}", port));
    }
}

HttpClient::~HttpClient() {
    close(socket_);
}

console::Response HttpClient::ask(const std::string& method, const std::string& target, const std::string& body) {
    send(fmt::format("{} {} HTTP/1.1\r\nHost: localhost\r\n{}Content-Length: {}\r\n\r\n{}", method, target,
                     token.empty() ? "" : "Authorization: Bearer " + token + "\r\n", body.size(), body));
    return receive();
}

bool HttpClient::send(std::string_view bytes) const {
    return ::send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL) == std::ssize(bytes);
}

bool HttpClient::read_more() {
    char bytes[16'384];
    const auto count = read(socket_, bytes, sizeof bytes);
    if (count < 0 && errno == EAGAIN) {
        throw std::runtime_error("the server neither answers nor closes");
    }
    unread_.append(bytes, std::max<ssize_t>(count, 0));
    return count > 0;
}

console::Response HttpClient::receive() {
    const auto take = [&](const auto& enough) {
        while (enough() > unread_.size()) {
            if (!read_more()) {
                throw std::runtime_error("the server closed without a whole answer");
            }
        }
        auto taken = unread_.substr(0, enough());
        unread_.erase(0, taken.size());
        return taken;
    };
    std::istringstream head(take([&] { return std::min(unread_.find("\r\n\r\n"), unread_.size()) + 4; }));
    std::string line;
    std::getline(head, line);
    console::Response response{static_cast<console::Status>(std::stoi(line.substr(line.find(' '))))};
    while (std::getline(head, line) && line.find(':') != std::string::npos) {
        response.headers[key_of(line.substr(0, line.find(':')))] = tidy(line.substr(line.find(':') + 1));
    }
    response.content_type = response.headers["content-type"];
    response.body = take([size = std::stoul("0" + response.headers["content-length"])] { return size; });
    return response;
}

bool HttpClient::sees_close() {
    return unread_.empty() && !read_more();
}

int status_of(const console::Response& response) {
    return static_cast<int>(response.status);
}

nlohmann::json json_of(const console::Response& response) {
    return nlohmann::json::parse(response.body);
}

}  // namespace lcdqc::testing
