#include "station/console/site.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "inspection/sampling/spelling.hpp"

namespace lcdqc::console {
namespace {

/// Without its port, which a tunnel may change, or the brackets of an IPv6 address.
std::string name_in(const std::string& host) {
    const auto colon = host.find_last_not_of("0123456789");
    const auto name = colon != std::string::npos && host[colon] == ':' ? host.substr(0, colon) : host;
    return name.starts_with('[') && name.ends_with(']') ? name.substr(1, name.size() - 2) : name;
}

}  // namespace

std::string Site::cookie(const std::string& value) const {
    return fmt::format("{}={}; Path=/; HttpOnly; SameSite=Strict{}{}", cookie_name(), value, tls ? "; Secure" : "",
                       value.empty() ? "; Max-Age=0" : "");
}

void check_host(const Site& site, const Request& request) {
    const auto name = key_of(name_in(request.header("host")));
    if (name != "localhost" && name != "127.0.0.1" && name != "::1" &&
        std::ranges::none_of(site.names, [&](const std::string& own) { return key_of(own) == name; })) {
        throw Refusal(Status::forbidden, "this station does not answer to that name; it can be given one with --name");
    }
}

void check_origin(const Site& site, const Request& request) {
    const auto own = (site.tls ? "https://" : "http://") + request.header("host");
    const auto from = request.header("sec-fetch-site");
    if ((request.headers.contains("origin") && key_of(request.header("origin")) != key_of(own)) ||
        (!from.empty() && from != "same-origin" && from != "none")) {
        throw Refusal(Status::forbidden, "another web page may not use this station");
    }
}

void guard(Response& response) {
    response.headers.insert({
        {"Cache-Control", "no-store"},
        {"Content-Security-Policy",
         "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
         "require-trusted-types-for 'script'"},
        {"Cross-Origin-Resource-Policy", "same-origin"},
        {"Referrer-Policy", "same-origin"},
        {"X-Content-Type-Options", "nosniff"},
    });
}

}  // namespace lcdqc::console
