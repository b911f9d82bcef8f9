#include "station/console/server.hpp"

// Boost 1.74's Asio needs this first.
#include <utility>

#include <fmt/format.h>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/ssl.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <set>

#include "station/console/either_stream.hpp"

namespace lcdqc::console {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using asio::ip::tcp;
using Error = boost::system::error_code;
using namespace std::chrono_literals;

constexpr std::size_t answering_threads = 6;
/// Closing with bytes unread resets the connection, and the client may never see why it was refused.
constexpr auto linger = 2s;
constexpr auto accept_again_after = 100ms;
constexpr auto never = std::chrono::steady_clock::time_point::max();

class Connection;

/// But for `handler` and `pool`, it is only for the thread that moves the bytes.
struct Shared {
    Limits limits;
    Handler handler;
    asio::thread_pool* pool = nullptr;
    std::set<Connection*> connections;
};

class Connection : public std::enable_shared_from_this<Connection> {
public:
    Connection(tcp::socket socket, asio::ssl::context* tls, Shared& shared)
        : shared_(shared), stream_(std::move(socket), tls), timer_(stream_.get_executor()) {
        shared_.connections.insert(this);
    }
    ~Connection() { shared_.connections.erase(this); }
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;

    void start() {
        allow(shared_.limits.idle);
        stream_.handshake(then(&Connection::read_head));
    }

    void close() {
        shared_.connections.erase(this);
        Error ignored;
        stream_.socket().close(ignored);
    }

    /// When the client last had its turn. Never, while it waits for the station.
    [[nodiscard]] std::chrono::steady_clock::time_point awaited_since() const { return awaited_since_; }

private:
    /// Goes on with `next`, or ends the connection after an error.
    Completion then(void (Connection::*next)()) {
        return [self = shared_from_this(), next](Error error, std::size_t /*bytes*/) {
            error ? self->fail(error) : ((*self).*next)();
        };
    }

    void allow(std::chrono::milliseconds time) {
        awaited_since_ = std::chrono::steady_clock::now();
        timer_.expires_after(time);
        timer_.async_wait([weak = weak_from_this()](Error error) {
            const auto self = weak.lock();
            if (self && !error && self->timer_.expiry() <= std::chrono::steady_clock::now()) {
                self->close();
            }
        });
    }

    /// The connection is only ever let go on its own thread.
    void elsewhere(std::function<void()> work, void (Connection::*next)()) {
        timer_.expires_at(awaited_since_ = never);
        asio::post(*shared_.pool, [self = shared_from_this(), work = std::move(work), next]() mutable {
            work();
            const auto executor = self->stream_.get_executor();
            asio::post(executor, [self = std::move(self), next] { ((*self).*next)(); });
        });
    }

    void read_head() {
        request_ = {};
        message_ = {};
        parser_.emplace().header_limit(shared_.limits.header_bytes);
        parser_->body_limit(std::numeric_limits<std::uint64_t>::max());
        allow(shared_.limits.idle);
        http::async_read_header(stream_, buffer_, *parser_, then(&Connection::weigh));
    }

    void weigh() {
        const auto& head = parser_->get();
        request_ = {std::string(head.method_string()), std::string(head.target())};
        for (const auto& field : head) {
            std::string name(field.name_string());
            std::ranges::transform(name, name.begin(), [](unsigned char letter) { return std::tolower(letter); });
            auto& value = request_.headers[name];
            value += (value.empty() ? "" : name == "cookie" ? "; " : ", ") + std::string(field.value());
        }
        body_limit_ = shared_.limits.body_bytes;
        if (parser_->chunked() || parser_->content_length().value_or(0) > body_limit_) {
            elsewhere([this] { body_limit_ = std::max(body_limit_, shared_.handler.upload_bytes(request_)); },
                      &Connection::invite_body);
        } else {
            invite_body();
        }
    }

    void invite_body() {
        static constexpr std::string_view go_on = "HTTP/1.1 100 Continue\r\n\r\n";
        allow(shared_.limits.transfer);
        parser_->body_limit(body_limit_);
        if (parser_->content_length().value_or(0) > body_limit_) {
            fail(http::error::body_limit);
        } else if (boost::beast::iequals(request_.header("expect"), "100-continue")) {
            asio::async_write(stream_, asio::buffer(go_on), then(&Connection::read_body));
        } else {
            read_body();
        }
    }

    void read_body() { http::async_read(stream_, buffer_, *parser_, then(&Connection::answer)); }

    void answer() {
        request_.body = std::move(parser_->get().body());
        keep_alive_ = parser_->keep_alive();
        elsewhere([this] { response_ = shared_.handler.answer(request_); }, &Connection::hold_back);
    }

    void hold_back() {
        timer_.expires_after(response_.delay);
        timer_.async_wait([self = shared_from_this()](Error /*cancelled*/) { self->write(); });
    }

    void write() {
        message_.result(static_cast<unsigned>(response_.status));
        for (const auto& [name, value] : response_.headers) {
            message_.set(name, value);
        }
        message_.set(http::field::content_type, response_.content_type);
        message_.keep_alive(keep_alive_);
        message_.content_length(response_.body.size());
        message_.body() = request_.method == "HEAD" ? std::string() : std::move(response_.body);
        allow(shared_.limits.transfer);
        http::async_write(stream_, message_, then(keep_alive_ ? &Connection::read_head : &Connection::part));
    }

    void part() {
        Error ignored;
        stream_.socket().shutdown(tcp::socket::shutdown_send, ignored);
        allow(linger);
        drain();
    }

    void drain() {
        constexpr std::size_t gulp_bytes = 4096;
        buffer_.clear();
        stream_.socket().async_read_some(buffer_.prepare(gulp_bytes), then(&Connection::drain));
    }

    void fail(Error error) {
        if (error.category() != Error(http::error::bad_method).category() || error == http::error::end_of_stream ||
            error == http::error::partial_message) {
            return;
        }
        response_ = error == http::error::body_limit
                        ? error_response(Status::too_large, fmt::format("the body is over {} bytes", body_limit_))
                    : error == http::error::header_limit || error == http::error::buffer_overflow
                        ? error_response(Status::headers_too_large,
                                         fmt::format("the headers are over {} bytes", shared_.limits.header_bytes))
                        : error_response(Status::bad_request, "this is not HTTP: " + error.message());
        keep_alive_ = false;
        write();
    }

    Shared& shared_;
    EitherStream stream_;
    asio::steady_timer timer_;
    /// Its own limit also bounds a chunk's heading, which the parser does not.
    boost::beast::flat_buffer buffer_{4 * shared_.limits.header_bytes};
    std::chrono::steady_clock::time_point awaited_since_;
    std::optional<http::request_parser<http::string_body>> parser_;
    std::size_t body_limit_ = 0;
    bool keep_alive_ = false;
    Request request_;
    Response response_;
    http::response<http::string_body> message_;
};

asio::ssl::context context_for(const Tls& files) {
    asio::ssl::context context(asio::ssl::context::tls_server);
    SSL_CTX_set_min_proto_version(context.native_handle(), TLS1_2_VERSION);
    Error error;
    if (context.use_certificate_chain_file(files.certificate, error); error) {
        throw std::invalid_argument(fmt::format("{} is not a readable PEM certificate", files.certificate.string()));
    }
    if (context.use_private_key_file(files.key, asio::ssl::context::pem, error);
        error || SSL_CTX_check_private_key(context.native_handle()) != 1) {
        throw std::invalid_argument(fmt::format("{} is not that certificate's PEM key", files.key.string()));
    }
    return context;
}

}  // namespace

struct Server::Parts {
    Shared shared;
    std::optional<asio::ssl::context> tls;
    asio::io_context io{1};
    tcp::acceptor acceptor{io};
    asio::steady_timer pause{io};
    asio::signal_set signals{io};

    void accept() {
        acceptor.async_accept([this](Error error, tcp::socket socket) {
            if (error) {
                pause.expires_after(accept_again_after);
                pause.async_wait([this](Error /*cancelled*/) { accept(); });
                return;
            }
            if (make_room()) {
                socket.set_option(tcp::no_delay(true), error);
                std::make_shared<Connection>(std::move(socket), tls ? &*tls : nullptr, shared)->start();
            }
            accept();
        });
    }

    /// Drops the client that has kept the station waiting longest, so that idle ones cannot shut the operator out.
    bool make_room() {
        if (shared.connections.size() < shared.limits.connections) {
            return true;
        }
        auto* slowest = std::ranges::min(shared.connections, {}, &Connection::awaited_since);
        if (slowest->awaited_since() == never) {
            return false;
        }
        slowest->close();
        return true;
    }
};

Server::Server(const Listening& listening) : parts_(std::make_unique<Parts>()) {
    Error error;
    const auto address = asio::ip::make_address(listening.address, error);
    if (error) {
        throw std::invalid_argument(fmt::format("\"{}\" is not an IP address", listening.address));
    }
    if (listening.tls) {
        parts_->tls = context_for(*listening.tls);
    } else if (!address.is_loopback()) {
        throw std::invalid_argument(fmt::format(
            "{} can be reached from other machines, so it needs TLS: give --certificate and --key", listening.address));
    }
    parts_->shared.limits = listening.limits;
    try {
        parts_->acceptor = tcp::acceptor(parts_->io, {address, static_cast<unsigned short>(listening.port)});
    } catch (const boost::system::system_error& fault) {
        throw std::invalid_argument(fmt::format("cannot listen on {} port {}: {}; choose another with --port",
                                                listening.address, listening.port, fault.code().message()));
    }
}

Server::~Server() = default;

int Server::port() const {
    return parts_->acceptor.local_endpoint().port();
}

void Server::stop_on_signal() {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        parts_->signals.add(signal);
    }
    parts_->signals.async_wait([this](Error /*cancelled*/, int /*signal*/) { stop(); });
}

void Server::run(const Handler& handler) {
    asio::thread_pool pool(answering_threads);
    parts_->shared.handler = handler;
    parts_->shared.pool = &pool;
    parts_->accept();
    parts_->io.run();
    pool.join();
}

void Server::stop() {
    parts_->io.stop();
}

}  // namespace lcdqc::console
