#include "station/console/http.hpp"

#include <fmt/format.h>

#include <charconv>
#include <nlohmann/json.hpp>

#include "inspection/sampling/spelling.hpp"

namespace lcdqc::console {
namespace {

std::vector<std::string_view> split(std::string_view text, char mark) {
    std::vector<std::string_view> parts;
    while (!text.empty()) {
        const auto part = text.substr(0, text.find(mark));
        text.remove_prefix(std::min(part.size() + 1, text.size()));
        if (!part.empty()) {
            parts.push_back(part);
        }
    }
    return parts;
}

std::pair<std::string_view, std::string_view> halves(std::string_view text, char mark) {
    const auto at = text.find(mark);
    return {text.substr(0, at), at == std::string_view::npos ? "" : text.substr(at + 1)};
}

/// A plus is a space in a query, and itself in a path.
std::string decoded(std::string_view text, char plus) {
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] != '%') {
            plain += text[at] == '+' ? plus : text[at];
            continue;
        }
        const auto digits = text.substr(at + 1, 2);
        unsigned char byte = 0;
        if (digits.size() != 2 || std::from_chars(digits.begin(), digits.end(), byte, 16).ptr != digits.end()) {
            throw std::invalid_argument("the address has a % without two hexadecimal digits");
        }
        plain += static_cast<char>(byte);
        at += 2;
    }
    return plain;
}

}  // namespace

std::string Request::header(const std::string& name) const {
    const auto found = headers.find(name);
    return found == headers.end() ? "" : found->second;
}

std::string Request::cookie(const std::string& name) const {
    const auto cookies = header("cookie");
    for (const auto pair : split(cookies, ';')) {
        if (const auto [key, value] = halves(pair, '='); tidy(key) == name) {
            return std::string(value);
        }
    }
    return "";
}

Response json_response(Status status, const nlohmann::json& document) {
    return {status, content_type_of(".json"), document.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)};
}

Response error_response(Status status, std::string_view why) {
    return json_response(status, {{"error", tidy(why)}});
}

Target parse_target(std::string_view target) {
    if (!target.starts_with('/')) {
        throw std::invalid_argument("the address must begin with /");
    }
    const auto [path, query] = halves(target, '?');
    Target parsed;
    for (const auto segment : split(path, '/')) {
        parsed.segments.push_back(decoded(segment, '+'));
    }
    for (const auto pair : split(query, '&')) {
        const auto [key, value] = halves(pair, '=');
        if (!parsed.query.emplace(decoded(key, ' '), decoded(value, ' ')).second) {
            throw std::invalid_argument(fmt::format("\"{}\" is given twice", key));
        }
    }
    return parsed;
}

std::string content_type_of(std::string_view name) {
    static constexpr std::pair<std::string_view, const char*> types[]{
        {".css", "text/css; charset=utf-8"},
        {".csv", "text/csv; charset=utf-8"},
        {".html", "text/html; charset=utf-8"},
        {".jpg", "image/jpeg"},
        {".js", "text/javascript; charset=utf-8"},
        {".json", "application/json"},
        {".pdf", "application/pdf"},
        {".png", "image/png"},
        {".svg", "image/svg+xml"},
        {".xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"},
    };
    for (const auto& [extension, type] : types) {
        if (name.ends_with(extension)) {
            return type;
        }
    }
    return "application/octet-stream";
}

Response file_response(std::string_view name, std::string bytes) {
    std::string header = "inline; filename*=UTF-8''";
    for (const unsigned char byte : name) {
        const bool plain = std::isalnum(byte) != 0 || byte == '.' || byte == '-';
        header += plain ? std::string(1, static_cast<char>(byte)) : fmt::format("%{:02X}", byte);
    }
    return {Status::ok, content_type_of(name), std::move(bytes), {{"Content-Disposition", header}}};
}

}  // namespace lcdqc::console
