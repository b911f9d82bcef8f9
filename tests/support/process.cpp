#include "tests/support/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "station/files/text_file.hpp"

namespace lcdqc::testing {
namespace {

constexpr std::size_t max_output_bytes = 100 * megabyte;
constexpr std::array handed_down{"PATH",         "ASAN_OPTIONS", "UBSAN_OPTIONS",         "LSAN_OPTIONS",
                                 "TSAN_OPTIONS", "G_SLICE",      "OPENCV_FOR_THREADS_NUM"};

}  // namespace

Process::Process(const Scratch& home, const std::vector<std::string>& command, const std::string& input) {
    const auto folder = (home / "").parent_path();
    std::vector<std::string> words{"env", "-i", "LANG=C.UTF-8", "HOME=" + folder.string()};
    for (const auto* name : handed_down) {
        if (const char* value = std::getenv(name)) {
            words.push_back(std::string(name) + "=" + value);
        }
    }
    words.insert(words.end(), command.begin(), command.end());
    std::vector<char*> arguments(words.size() + 1);
    for (std::size_t at = 0; at < words.size(); ++at) {
        arguments[at] = words[at].data();
    }

    write_file(streams_ / "in", input);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, (streams_ / "in").c_str(), O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, (streams_ / "out").c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (streams_ / "err").c_str(), O_WRONLY | O_CREAT, 0600);
    const int error = posix_spawnp(&id_, "env", &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        throw std::system_error(error, std::generic_category(), "cannot run " + command.front());
    }
}

Process::~Process() {
    signal(SIGKILL);
    reap(0);
}

void Process::reap(int options) {
    if (int status = 0; !status_ && TEMP_FAILURE_RETRY(waitpid(id_, &status, options)) == id_) {
        status_ = status;
    }
}

bool Process::running() {
    reap(WNOHANG);
    return !status_;
}

void Process::signal(int number) {
    if (running()) {
        kill(id_, number);
    }
}

std::string Process::out() const {
    return read_file(streams_ / "out", max_output_bytes);
}

std::string Process::err() const {
    return read_file(streams_ / "err", max_output_bytes);
}

Outcome Process::wait() {
    reap(0);
    const int status = status_.value();
    return {.exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), .out = out(), .err = err()};
}

}  // namespace lcdqc::testing
