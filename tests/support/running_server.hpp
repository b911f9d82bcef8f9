#pragma once

#include <thread>

#include "station/console/server.hpp"

namespace lcdqc::testing {

/// The console's server on a thread of its own, for as long as this lives.
class RunningServer {
public:
    explicit RunningServer(const console::Handler& handler, const console::Listening& listening = {})
        : server_(listening), port_(server_.port()), thread_([this, handler] { server_.run(handler); }) {}
    ~RunningServer() { server_.stop(); }
    RunningServer(const RunningServer&) = delete;
    RunningServer& operator=(const RunningServer&) = delete;

    [[nodiscard]] int port() const { return port_; }

private:
    console::Server server_;
    int port_;
    std::jthread thread_;
};

}  // namespace lcdqc::testing
