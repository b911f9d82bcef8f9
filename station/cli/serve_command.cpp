#include "station/cli/serve_command.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "station/cli/live.hpp"
#include "station/cli/verbs.hpp"
#include "station/console/api.hpp"
#include "station/console/server.hpp"
#include "station/workflows/plant.hpp"

namespace lcdqc {
namespace {

constexpr int usual_port = 8750;

console::Listening listening_named(const Invocation& call) {
    if (call.has("--certificate") != call.has("--key")) {
        throw std::invalid_argument("give both --certificate and --key");
    }
    console::Listening listening{.port = call.has("--port") ? call.whole_number("--port", 0, UINT16_MAX) : usual_port};
    listening.address = call.maybe("--listen").value_or(listening.address);
    if (call.has("--key")) {
        listening.tls = console::Tls{call.text("--certificate"), call.text("--key")};
    }
    return listening;
}

/// The first is the one to announce.
std::vector<std::string> names_for(const Invocation& call, const std::string& address) {
    auto names = call.all("--name");
    if (address != "0.0.0.0" && address != "::") {
        names.push_back(address);
    } else if (names.empty()) {
        throw std::invalid_argument("to listen on every address, give the name that browsers use with --name");
    }
    return names;
}

std::string url_of(const console::Site& site) {
    const auto& name = site.names.front();
    return fmt::format("{}://{}:{}/", site.tls ? "https" : "http",
                       name.find(':') == std::string::npos ? name : "[" + name + "]", site.port);
}

Exit serve(const Invocation& call) {
    return serve_console(call, call.store_path(), call.maybe("--bench").value_or(""),
                         workflows::plant_connection(call.maybe("--plant")), [] {
                             return std::pair{nlohmann::json::object(), ""};
                         });
}

}  // namespace

std::vector<Argument> with_serving(std::vector<Argument> arguments) {
    arguments.insert(arguments.end(),
                     {{"--port", Given::maybe, fmt::format("Else {}; 0 takes any free one", usual_port)},
                      {"--listen", Given::maybe, "An IP address; else 127.0.0.1. Beyond loopback it takes TLS"},
                      {"--certificate", Given::maybe, "For TLS: the certificate chain, as PEM"},
                      {"--key", Given::maybe, "Its private key, as PEM"},
                      {"--name", Given::any_number, "The host names by which browsers reach it"},
                      {"--printer", Given::maybe, "The CUPS printer for reports; else the default one"}});
    return arguments;
}

Exit serve_console(const Invocation& call, const std::filesystem::path& store, const std::string& bench,
                   const std::optional<std::string>& plant,
                   const std::function<std::pair<nlohmann::json, std::string>()>& prepare) {
    const auto listening = listening_named(call);
    console::Server server(listening);
    const console::Site site{listening.tls.has_value(), server.port(), names_for(call, listening.address)};
    auto [document, text] = prepare();
    const console::Api api({store, call.catalog(), site, bench, call.maybe("--printer"), plant});
    server.stop_on_signal();

    const auto wants = api.wants();
    document.update({{"url", url_of(site)}, {"port", site.port}, {"wants", wants}});
    for (const auto& line : wants) {
        text += line + "\n";
    }
    call.answer(document, fmt::format("{}The console is at {}\nCtrl-C stops it.", text, url_of(site)));
    std::fflush(stdout);
    server.run({[&](const console::Request& request) { return api.answer(request); },
                [&](const console::Request& head) { return api.upload_bytes(head); }});
    return Exit::done;
}

Commands serve_command() {
    return {{"serve", "Serve the console and its HTTP API",
             with_serving({bench_argument(),
                           {"--plant", Given::maybe, "Keep in step with this plant server; else LCDQC_PLANT"}}),
             serve}};
}

}  // namespace lcdqc
