#pragma once

#include <utility>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl.hpp>
#include <functional>
#include <optional>

// For server.cpp alone.
namespace lcdqc::console {

using Completion = std::function<void(boost::system::error_code, std::size_t)>;

/// A socket with or without TLS, so that Beast's reading and writing are compiled once and not for each.
class EitherStream {
public:
    using Socket = boost::asio::ip::tcp::socket;
    using executor_type = Socket::executor_type;

    EitherStream(Socket socket, boost::asio::ssl::context* tls) : socket_(std::move(socket)) {
        if (tls != nullptr) {
            tls_.emplace(socket_, *tls);
        }
    }

    [[nodiscard]] executor_type get_executor() { return socket_.get_executor(); }
    [[nodiscard]] Socket& socket() { return socket_; }

    void handshake(const Completion& done) {
        if (tls_) {
            tls_->async_handshake(boost::asio::ssl::stream_base::server, boost::asio::const_buffer(), done);
        } else {
            done({}, 0);
        }
    }

    template <typename Buffers, typename Done>
    void async_read_some(const Buffers& buffers, Done done) {
        const boost::asio::mutable_buffer buffer = *boost::asio::buffer_sequence_begin(buffers);
        const auto completion = erased(std::move(done));
        tls_ ? tls_->async_read_some(buffer, completion) : socket_.async_read_some(buffer, completion);
    }

    /// Gathers the pieces, since TLS would send each of a header's many as a record of its own.
    template <typename Buffers, typename Done>
    void async_write_some(const Buffers& buffers, Done done) {
        constexpr std::size_t most_bytes = 16'384;
        outgoing_.resize(std::min(boost::asio::buffer_size(buffers), most_bytes));
        const auto buffer = boost::asio::buffer(outgoing_);
        boost::asio::buffer_copy(buffer, buffers);
        const auto completion = erased(std::move(done));
        tls_ ? tls_->async_write_some(buffer, completion) : socket_.async_write_some(buffer, completion);
    }

private:
    /// Beast's handlers can only be moved.
    template <typename Done>
    static Completion erased(Done done) {
        return [kept = std::make_shared<Done>(std::move(done))](boost::system::error_code error, std::size_t bytes) {
            (*kept)(error, bytes);
        };
    }

    Socket socket_;
    std::optional<boost::asio::ssl::stream<Socket&>> tls_;
    std::string outgoing_;
};

}  // namespace lcdqc::console
