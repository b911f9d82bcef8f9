#include "tests/support/terminal.hpp"

#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <unistd.h>

#include <thread>

namespace lcdqc::testing {

Terminal::Terminal(const std::filesystem::path& name) {
    termios raw{};
    cfmakeraw(&raw);
    int slave = -1;
    if (openpty(&master_, &slave, nullptr, &raw, nullptr) != 0) {
        throw std::runtime_error("no pseudo-terminal is to be had");
    }
    fcntl(master_, F_SETFD, FD_CLOEXEC);
    fcntl(master_, F_SETFL, O_NONBLOCK);
    std::filesystem::create_symlink(ttyname(slave), name);
    close(slave);
}

Terminal::~Terminal() {
    close(master_);
}

bool Terminal::opened() const {
    pollfd state{master_, POLLIN, 0};
    poll(&state, 1, 0);
    return (state.revents & POLLHUP) == 0;
}

Bytes Terminal::read() const {
    constexpr int wait_ms = 2;
    pollfd state{master_, POLLIN, 0};
    poll(&state, 1, wait_ms);
    Bytes bytes(4096);
    bytes.resize(std::max<ssize_t>(::read(master_, bytes.data(), bytes.size()), 0));
    if (bytes.empty() && (state.revents & POLLHUP) != 0) {
        std::this_thread::sleep_for(std::chrono::milliseconds(wait_ms));
    }
    return bytes;
}

void Terminal::write(const Bytes& bytes) const {
    // What nobody is there to read is lost, as on a wire.
    [[maybe_unused]] const auto written = ::write(master_, bytes.data(), bytes.size());
}

}  // namespace lcdqc::testing
