#pragma once

#include <chrono>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

/// Requests and responses as plain values, so that only one file compiles Beast and the routes need no socket.
namespace lcdqc::console {

enum class Status {
    ok = 200,
    created = 201,
    accepted = 202,
    bad_request = 400,
    unauthorized = 401,
    forbidden = 403,
    not_found = 404,
    method_not_allowed = 405,
    conflict = 409,
    too_large = 413,
    headers_too_large = 431,
    fault = 500,
};

struct Request {
    std::string method;
    std::string target;
    std::map<std::string, std::string> headers;  ///< By name in lower case.
    std::string body;

    /// Empty if it was not sent.
    [[nodiscard]] std::string header(const std::string& name) const;
    [[nodiscard]] std::string cookie(const std::string& name) const;
};

struct Response {
    Status status = Status::ok;
    std::string content_type;
    std::string body;
    std::map<std::string, std::string> headers;
    std::chrono::milliseconds delay{};  ///< How long the server holds it back, without holding a thread.
};

/// A refusal that has a status of its own.
class Refusal : public std::invalid_argument {
public:
    Refusal(Status code, const std::string& why) : std::invalid_argument(why), status(code) {}

    Status status;
};

Response json_response(Status status, const nlohmann::json& document);

/// To be shown, or saved under this name.
Response file_response(std::string_view name, std::string bytes);

/// {"error": why}
Response error_response(Status status, std::string_view why);

/// A request's target with its percent signs decoded.
struct Target {
    std::vector<std::string> segments;
    std::map<std::string, std::string> query;
};

/// Throws std::invalid_argument for a bad escape or a repeated parameter.
Target parse_target(std::string_view target);

/// By the name's extension.
std::string content_type_of(std::string_view name);

}  // namespace lcdqc::console
