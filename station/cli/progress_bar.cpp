#include "station/cli/progress_bar.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

namespace lcdqc {

ProgressBar::ProgressBar(std::string label) : label_(std::move(label)), on_terminal_(isatty(STDERR_FILENO) != 0) {
    show(0, 1);
}

ProgressBar::~ProgressBar() {
    if (on_terminal_) {
        std::fputs("\r\033[K", stderr);
    }
}

void ProgressBar::show(std::int64_t done, std::int64_t total) {
    constexpr int width = 30;
    const auto percent = std::clamp<std::int64_t>(100 * done / std::max<std::int64_t>(total, 1), 0, 100);
    if (on_terminal_ && percent != percent_) {
        percent_ = percent;
        fmt::print(stderr, "\r{} [{:<{}}] {:3} %", label_, std::string(percent * width / 100, '#'), width, percent);
    }
}

}  // namespace lcdqc
