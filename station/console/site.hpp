#pragma once

#include <string>
#include <vector>

#include "station/console/http.hpp"

namespace lcdqc::console {

/// Where the console is, as browsers see it.
struct Site {
    bool tls = false;
    int port = 0;
    std::vector<std::string> names;  ///< That it answers to, besides loopback's own.

    /// Cookies are not kept apart by port, and one machine may serve two stations.
    [[nodiscard]] std::string cookie_name() const { return "lcdqc-" + std::to_string(port); }
    /// An empty value clears it.
    [[nodiscard]] std::string cookie(const std::string& value) const;
};

/// Throws a Refusal for another name than the site's, which is how DNS rebinding shows.
void check_host(const Site& site, const Request& request);

/// Throws a Refusal for a request that another page has made.
void check_origin(const Site& site, const Request& request);

/// Adds what keeps a browser from running, framing or guessing anything.
void guard(Response& response);

}  // namespace lcdqc::console
