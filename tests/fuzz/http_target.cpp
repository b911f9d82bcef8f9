#include <fmt/format.h>

#include <sstream>

#include "station/console/route.hpp"
#include "station/workflows/tokens.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/support/kept_data.hpp"
#include "tests/support/scratch.hpp"

namespace lcdqc::fuzz {
namespace {

using namespace console;
namespace fs = std::filesystem;

/// The console on the kept store, put back as it was after each change so that every input stands alone.
class Console {
public:
    Console() {
        testing::copy_kept_store(1, scratch_ / "qc.db");
        {
            auto store = db::Store::open(scratch_ / "qc.db");
            workflows::Session session{store, workflows::Person::sign_in(store, "Supervisor", [] { return "2468"; })};
            token = workflows::issue_token(session, "Supervisor");
            events_ = store.event_count();
        }
        fs::copy(scratch_ / "qc.db", scratch_ / "clean.db");
        start();
    }

    /// With whether it changed the store.
    std::pair<Response, bool> answer(const Request& request) {
        auto response = api_->answer(request);
        const bool changed = store_->event_count() != events_;
        if (changed || response.status == Status::accepted) {
            start();
        }
        return {std::move(response), changed};
    }

    std::string token;

private:
    void start() {
        api_.reset();
        store_.reset();
        fs::remove(scratch_ / "qc.db");
        fs::copy(scratch_ / "clean.db", scratch_ / "qc.db");
        store_ = db::Store::open(scratch_ / "qc.db");
        // Its bench file does not exist, so that no request reaches this machine's own bench.
        api_.emplace(Options{scratch_ / "qc.db", catalog_, {.port = 8750}, scratch_ / "no-bench.toml"});
    }

    testing::Scratch scratch_;
    Catalog catalog_ = Catalog::load(testing::kept("catalog-1"));
    std::int64_t events_ = 0;
    std::optional<db::Store> store_;
    std::optional<Api> api_;
};

/// The method, the target and each header on a line of its own, an empty line, and the body.
Request request_in(const std::string& input, const std::string& token) {
    std::istringstream lines(input);
    Request request;
    std::getline(lines, request.method);
    std::getline(lines, request.target);
    for (std::string line; std::getline(lines, line) && !line.empty();) {
        const auto colon = line.find(':');
        auto value = line.substr(colon + 1);
        if (value.ends_with('$')) {
            value.replace(value.size() - 1, 1, token);
        }
        request.headers[line.substr(0, colon)] = value;
    }
    std::getline(lines, request.body, '\f');
    return request;
}

void http(const std::string& input) {
    static Console console;
    const auto request = request_in(input, console.token);
    const auto path = parse_target(request.target).segments;
    if (std::ranges::count(path, "print") > 0) {
        throw std::invalid_argument("no test prints on this machine's printer");
    }
    const auto [response, changed] = console.answer(request);
    const bool done = response.status <= Status::accepted;
    const bool open_to_all = path.empty() || path.front() != "api" || path.back() == "session";
    ensure(response.status != Status::fault, ("no request is a fault of the station: " + response.body).c_str());
    ensure(done || !changed || open_to_all, "a refusal changes nothing");
    ensure(!done || open_to_all || request.header("authorization").ends_with(console.token), "it takes a token");
    ensure(response.content_type != "application/json" || nlohmann::json::accept(response.body), "JSON is JSON");
    for (const auto& [name, value] : response.headers) {
        ensure(value.find_first_of("\r\n") == std::string::npos, "nothing splits a header");
    }
    if (!done) {
        throw std::invalid_argument(response.body);
    }
}

std::string seed_for(const Route& route, const std::vector<std::string>& places) {
    static const auto samples = nlohmann::json::parse(R"({
        "lot": "NEW", "module": "TINY", "size": 480, "supplier": "Acme", "date": "2026-03-04", "major_aql": 0.4,
        "serial": "C3", "failed_items": ["8"], "note": "a", "reason": "b", "customer": "Meters", "quantity": 1,
        "act": "hold", "pass": true, "temperature_c": 23.5, "format": "json", "offset": 0, "limit": 5,
        "from": "2025-01-01", "entry": "0-1", "language": "zh-TW"})");
    auto path = route.path;
    for (std::size_t place = 0; path.find("{}") != std::string::npos; ++place) {
        path.replace(path.find("{}"), 2, places.at(place));
    }
    auto body = nlohmann::json::object();
    std::string query;
    for (const auto& [name, value] : samples.items()) {
        if (name == "language" || std::ranges::count(route.fields, name) > 0) {
            body[name] = value;
            query += fmt::format("{}={}&", name, value.is_string() ? value.get<std::string>() : value.dump());
        }
    }
    const bool in_query = route.method == "GET" || route.takes == Takes::upload;
    return fmt::format("{}\n/api/v1{}?{}\nhost:localhost:8750\nauthorization:Bearer $\ncookie:a=b; c\n\n{}",
                       route.method, path, in_query ? query : "",
                       route.takes == Takes::upload ? "serial,result\n1,ok\n"
                       : in_query                   ? ""
                                                    : body.dump(1));
}

/// Every route, on an open lot and on one that has shipped.
std::vector<std::string> http_seeds() {
    std::vector<std::string> seeds{"GET\n/\nhost:localhost:8750\norigin:http://localhost:8750\n\n"};
    for (const auto& route : all_routes()) {
        seeds.push_back(seed_for(route, {"CAMERA", route.path.ends_with("{}") ? "C1" : "1"}));
        if (route.method != "GET") {
            seeds.push_back(seed_for(route, {"OPEN", "1"}));
        }
    }
    return seeds;
}

}  // namespace

std::vector<Target> http_targets() {
    return {{"http", http, http_seeds}};
}

}  // namespace lcdqc::fuzz
