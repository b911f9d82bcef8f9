#include <catch2/catch.hpp>
#include <list>

#include "tests/support/http_client.hpp"
#include "tests/support/running_server.hpp"
#include "tests/support/scratch.hpp"

using namespace lcdqc;
using namespace lcdqc::console;
using namespace lcdqc::testing;
using namespace std::chrono_literals;
using Catch::Contains;

namespace {

constexpr std::size_t upload_bytes = 1'000'000;
constexpr std::size_t more_than_sockets_hold = 20'000'000;

/// Says how long the body was. "/large" gives more than a client that does not read will take.
const Handler counter{[](const Request& request) {
                          return Response{Status::ok, "text/plain",
                                          request.target == "/large" ? std::string(more_than_sockets_hold, 'x')
                                                                     : std::to_string(request.body.size())};
                      },
                      [](const Request& head) { return head.target == "/upload" ? upload_bytes : 0; }};

int status_for(const RunningServer& server, const std::string& bytes) {
    HttpClient client(server.port());
    client.send(bytes);
    return status_of(client.receive());
}

}  // namespace

TEST_CASE("bodies and headers are taken up to their limits and refused past them") {
    const RunningServer server(counter);
    const Limits limits;
    const auto post = [&](const char* target, std::size_t bytes) {
        return HttpClient(server.port()).ask("POST", target, std::string(bytes, 'x'));
    };
    CHECK(post("/", limits.body_bytes).body == std::to_string(limits.body_bytes));
    CHECK(status_of(post("/", limits.body_bytes + 1)) == 413);
    CHECK(post("/upload", upload_bytes).body == std::to_string(upload_bytes));
    CHECK(status_of(post("/upload", upload_bytes + 1)) == 413);

    const std::string chunked = "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n";
    CHECK(status_for(server, chunked + "2\r\nab\r\n0\r\n\r\n") == 200);
    CHECK(status_for(server, chunked + "40001\r\n") == 413);
    CHECK(status_for(server, chunked + "1;" + std::string(100'000, 'x')) == 431);
    CHECK(status_for(server, "POST / HTTP/1.1\r\nContent-Length: 999999999999\r\n\r\n") == 413);
    CHECK(status_for(server, "GET / HTTP/1.1\r\nX: " + std::string(limits.header_bytes - 100, 'x') + "\r\n\r\n") ==
          200);
    CHECK(status_for(server, "GET / HTTP/1.1\r\nX: " + std::string(limits.header_bytes, 'x') + "\r\n\r\n") == 431);
    CHECK(status_for(server, "\x16\x03\x01 not HTTP\r\n\r\n") == 400);
}

TEST_CASE("one connection takes request after request and invites a body that waits to be asked for") {
    const RunningServer server(counter);
    HttpClient client(server.port());
    client.send("GET / HTTP/1.1\r\n\r\nPOST / HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: 3\r\n\r\n");
    CHECK(client.receive().body == "0");
    CHECK(status_of(client.receive()) == 100);
    client.send("abc");
    CHECK(client.receive().body == "3");
    CHECK(client.ask("GET", "/large").body.size() == more_than_sockets_hold);
    client.send("GET / HTTP/1.0\r\n\r\n");
    CHECK(client.receive().body == "0");
    CHECK(client.sees_close());
}

TEST_CASE("a client that falls silent is dropped") {
    const RunningServer server(counter, {.limits = {.idle = 300ms, .transfer = 300ms}});
    const std::string sent = GENERATE("", "GET / HT", "POST / HTTP/1.1\r\nContent-Length: 9\r\n\r\nabc");
    HttpClient client(server.port());
    client.send(sent);
    CHECK(client.sees_close());
}

TEST_CASE("slow clients take neither the threads nor the connections from a prompt one") {
    constexpr std::size_t connections = 12;
    const RunningServer server(counter, {.limits = {.connections = connections, .idle = 1h, .transfer = 1h}});
    std::list<HttpClient> slow;
    for (std::size_t count = 0; count < connections + 4; ++count) {
        slow.emplace_back(server.port())
            .send(count == 1 ? "GET /large HTTP/1.1\r\n\r\n" : "POST / HTTP/1.1\r\nContent-Length: 9\r\n\r\n");
    }
    CHECK(HttpClient(server.port()).ask("GET", "/").body == "0");
    CHECK(std::ranges::any_of(slow, [](const HttpClient& client) { return !client.send("x") || !client.send("x"); }));
}

TEST_CASE("an address beyond loopback needs TLS and a port that is taken is named") {
    const Scratch scratch;
    CHECK(scratch.lcdqc({"serve", "--listen", "0.0.0.0"}).refused_for("needs TLS"));
    CHECK(scratch.lcdqc({"serve", "--listen", "::"}).refused_for("needs TLS"));
    CHECK(scratch.lcdqc({"serve", "--certificate", "a.pem", "--key", "a.key"}).refused_for("a.pem"));
    const RunningServer server(counter);
    CHECK(scratch.lcdqc({"serve", "--port", std::to_string(server.port())}).refused_for("already in use"));
}

TEST_CASE("with a certificate the server speaks TLS and nothing else") {
    const Scratch scratch;
    REQUIRE(scratch
                .run({"openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=localhost", "-keyout",
                      "a.key", "-out", "a.pem"})
                .exit_code == 0);
    const RunningServer server(counter, {.tls = Tls{scratch / "a.pem", scratch / "a.key"}});
    const auto talk = scratch.run({"openssl", "s_client", "-quiet", "-verify_return_error", "-CAfile", "a.pem",
                                   "-connect", "127.0.0.1:" + std::to_string(server.port())},
                                  "POST / HTTP/1.0\r\nContent-Length: 70000\r\n\r\n" + std::string(70'000, 'x'));
    CHECK_THAT(talk.out, Contains("200 OK") && Catch::EndsWith("70000"));
    CHECK_THROWS(HttpClient(server.port()).ask("GET", "/"));
}
