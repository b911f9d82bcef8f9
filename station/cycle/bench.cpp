#include "station/cycle/bench.hpp"

#include <array>
#include <csignal>

namespace lcdqc {
namespace {

constexpr std::array stop_signals{SIGINT, SIGTERM, SIGHUP};
std::atomic<std::atomic<bool>*> flag_for_signals = nullptr;

void on_signal(int /*number*/) {
    if (auto* flag = flag_for_signals.load()) {
        *flag = true;
    }
}

}  // namespace

struct AbortOnSignal::Before {
    std::shared_ptr<std::atomic<bool>> kept_alive;
    std::atomic<bool>* flag = nullptr;
    std::array<struct sigaction, stop_signals.size()> actions{};
};

AbortOnSignal::AbortOnSignal(const Bench& bench)
    : before_(std::make_unique<Before>(Before{bench.abort, flag_for_signals.exchange(bench.abort.get())})) {
    // Without SA_RESTART, so that a wait for the operator's Enter ends too.
    struct sigaction action {};
    action.sa_handler = on_signal;
    for (std::size_t index = 0; index < stop_signals.size(); ++index) {
        sigaction(stop_signals[index], &action, &before_->actions[index]);
    }
}

AbortOnSignal::~AbortOnSignal() {
    for (std::size_t index = 0; index < stop_signals.size(); ++index) {
        sigaction(stop_signals[index], &before_->actions[index], nullptr);
    }
    flag_for_signals = before_->flag;
}

}  // namespace lcdqc
