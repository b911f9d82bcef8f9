#include "station/console/api.hpp"

#include <fmt/format.h>

#include "db/trouble.hpp"
#include "station/catalog/built_in.hpp"
#include "station/console/route.hpp"

namespace lcdqc::console {
namespace {

using workflows::NotAllowed;
using workflows::Person;

constexpr std::size_t max_upload_bytes = 10'000'000;
constexpr std::size_t max_photographs_bytes = 100'000'000;
constexpr std::chrono::seconds wrong_try_delay{1};

struct Match {
    const Route* route = nullptr;
    std::vector<std::string> places;
};

struct Pattern {
    const Route* route = nullptr;
    std::vector<std::string> segments;
};

const std::vector<Pattern>& all_patterns() {
    static const auto patterns = [] {
        std::vector<Pattern> parsed;
        for (const auto& route : all_routes()) {
            parsed.push_back({&route, parse_target("/api/v1" + route.path).segments});
        }
        return parsed;
    }();
    return patterns;
}

std::optional<Match> match(const Pattern& wanted, const std::vector<std::string>& segments) {
    const auto& [route, pattern] = wanted;
    if (pattern.size() != segments.size()) {
        return std::nullopt;
    }
    Match found{route};
    for (std::size_t at = 0; at < pattern.size(); ++at) {
        if (pattern[at] == "{}") {
            found.places.push_back(segments[at]);
        } else if (pattern[at] != segments[at]) {
            return std::nullopt;
        }
    }
    return found;
}

/// HEAD is GET to all but the server, which leaves the body out.
bool is_method(const Request& request, std::string_view method) {
    return request.method == method || (request.method == "HEAD" && method == "GET");
}

Match route_for(const Request& request, const Target& target) {
    bool by_another_method = false;
    for (const auto& pattern : all_patterns()) {
        auto found = match(pattern, target.segments);
        if (found && is_method(request, pattern.route->method)) {
            return std::move(*found);
        }
        by_another_method = by_another_method || found;
    }
    throw by_another_method ? Refusal(Status::method_not_allowed, "this route does not take that method")
                            : Refusal(Status::not_found, "there is no such route");
}

/// Nothing for a token or a cookie that is no longer good.
std::optional<workflows::Session> session_for(const Station& station, db::Store& store, const Request& request) {
    constexpr std::string_view bearer = "bearer ";
    const auto authorization = request.header("authorization");
    try {
        const auto person = key_of(authorization).starts_with(bearer)
                                ? Person::by_token(store, tidy(tidy(authorization).substr(bearer.size())))
                                : station.sign_ins.find(request.cookie(station.options.site.cookie_name()));
        if (person && person->role(store)) {
            return workflows::Session{store, *person};
        }
    } catch (const NotAllowed&) {
        // As if nobody had signed in.
    }
    return std::nullopt;
}

Response page_file(const Request& request, const Target& target) {
    const auto name = target.segments.empty() ? "index.html" : target.segments.front();
    const auto files = built_in_pages();
    const auto file = std::ranges::find(files, name, &BuiltInFile::name);
    if (file == files.end() || target.segments.size() > 1) {
        throw Refusal(Status::not_found, "there is no such page");
    }
    if (!is_method(request, "GET")) {
        throw Refusal(Status::method_not_allowed, "a page can only be read");
    }
    return {Status::ok, content_type_of(name), std::string(file->text)};
}

Response dispatch(Station& station, const Request& request) {
    check_host(station.options.site, request);
    const auto target = parse_target(request.target);
    if (target.segments.empty() || target.segments.front() != "api") {
        return page_file(request, target);
    }
    check_origin(station.options.site, request);
    auto [route, places] = route_for(request, target);
    const auto store = station.stores.borrow();
    auto session = session_for(station, *store, request);
    if (!session && route->takes != Takes::json_from_anyone) {
        throw Refusal(Status::unauthorized, "sign in first");
    }
    auto known = route->fields;
    known.emplace_back("language");
    Call call{station,
              request,
              *store,
              std::move(session),
              std::move(places),
              Fields(target, route->takes == Takes::upload ? std::string_view() : request.body, known)};
    call.say = {parse_name<reports::Language>(call.fields.maybe("language").value_or("en"), "the language")};
    return route->answer(call);
}

Response answer_or_refuse(Station& station, const Request& request) {
    try {
        return dispatch(station, request);
    } catch (const Refusal& refusal) {
        return error_response(refusal.status, refusal.what());
    } catch (const NotAllowed& refusal) {
        return error_response(Status::forbidden, refusal.what());
    } catch (const workflows::NotFound& refusal) {
        return error_response(Status::not_found, refusal.what());
    } catch (const std::invalid_argument& refusal) {
        return error_response(Status::bad_request, refusal.what());
    } catch (const std::exception& fault) {
        fmt::print(stderr, "lcdqc: {}\n", tidy(db::explain(fault)));
        return error_response(Status::fault, db::explain(fault));
    }
}

}  // namespace

Api::Api(Options options) : station_(std::make_unique<Station>(std::move(options))) {
    if (const auto store = station_->stores.borrow(); !store->path().empty()) {
        workflows::require_same_reality(*store, station_->bench.is_virtual(), "the virtual bench");
    }
}

Api::~Api() = default;

Response Api::answer(const Request& request) const {
    auto response = answer_or_refuse(*station_, request);
    if (response.status == Status::unauthorized) {
        response.headers["WWW-Authenticate"] = "Bearer";
        const bool tried = request.headers.contains("authorization") || !request.body.empty();
        response.delay = tried ? wrong_try_delay : std::chrono::seconds(0);
    }
    guard(response);
    return response;
}

std::size_t Api::upload_bytes(const Request& head) const {
    try {
        const auto store = station_->stores.borrow();
        const auto session = session_for(*station_, *store, head);
        const auto takes = route_for(head, parse_target(head.target)).route->takes;
        if (session && (takes == Takes::upload || takes == Takes::photographs)) {
            require(*session, workflows::Need::operate);
            return takes == Takes::upload ? max_upload_bytes : max_photographs_bytes;
        }
    } catch (const std::exception&) {
        // It would be refused anyway.
    }
    return 0;
}

std::vector<std::string> Api::wants() const {
    std::vector<std::string> lines;
    const auto store = station_->stores.borrow();
    const auto db = fmt::format("lcdqc --db '{}'", station_->options.store.string());
    if (store->path().empty() && station_->bench.is_virtual()) {
        lines.push_back(fmt::format("The virtual bench needs a simulated store. Make it: {} init --simulated", db));
    }
    if (db::read_accounts(*store).empty()) {
        lines.push_back(fmt::format("Nobody has an account yet. Add one: {} account add NAME --role supervisor", db));
    }
    if (!station_->bench.is_named()) {
        lines.emplace_back("There is no bench yet. Write a bench file and give it with --bench, or --bench virtual");
    }
    if (!station_->syncer && workflows::plant_status(*store).joined) {
        lines.emplace_back("This store is part of a plant, and will fall behind. Name the server with --plant");
    }
    return lines;
}

}  // namespace lcdqc::console
