#include "tests/support/plant_server.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <grp.h>
#include <pwd.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <fstream>
#include <ranges>
#include <thread>
#include <utility>

#include "db/plant/setup.hpp"
#include "station/files/text_file.hpp"

namespace lcdqc::testing {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

/// PostgreSQL will not run as root.
const passwd* stand_in() {
    return geteuid() == 0 ? getpwnam("nobody") : nullptr;
}

std::vector<pid_t> children_of(pid_t parent) {
    std::vector<pid_t> children;
    for (const auto& entry : fs::directory_iterator("/proc")) {
        std::ifstream status(entry.path() / "status");
        for (std::string line; std::isdigit(entry.path().filename().c_str()[0]) != 0 && std::getline(status, line);) {
            if (line == fmt::format("PPid:\t{}", parent)) {
                children.push_back(std::stoi(entry.path().filename()));
            }
        }
    }
    return children;
}

}  // namespace

void wait_until(const std::function<bool()>& done) {
    for (const auto deadline = std::chrono::steady_clock::now() + 2min; !done(); std::this_thread::sleep_for(10ms)) {
        if (std::chrono::steady_clock::now() > deadline) {
            throw std::runtime_error("what the test waits for never happened");
        }
    }
}

std::string PlantServer::program(const std::string& name) {
    std::error_code missing;
    for (const auto& version : fs::directory_iterator("/usr/lib/postgresql", missing)) {
        if (fs::exists(version.path() / "bin/postgres")) {
            return version.path() / "bin" / name;
        }
    }
    throw std::runtime_error("the package postgresql-15 is not installed");
}

PlantServer::PlantServer(std::vector<std::string> settings) : settings_(std::move(settings)) {
    // So that the server's orphans are this program's to wait for.
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    if (const auto* user = stand_in();
        user != nullptr && chown((scratch / "").c_str(), user->pw_uid, user->pw_gid) != 0) {
        fail("cannot give away its folder");
    }
    int status = -1;
    waitpid(spawn({program("initdb"), "-U", "admin", "-E", "UTF8", "--locale", "C.UTF-8", "--no-sync", "data"}),
            &status, 0);
    if (status != 0) {
        fail("cannot be made");
    }
    std::ofstream(scratch / "data/pg_hba.conf") << "local all admin trust\nlocal all all scram-sha-256\n";
    start();
}

PlantServer::~PlantServer() {
    // Its immediate shutdown, which gives back its shared memory.
    if (postmaster_ == 0) {
        try {
            start();
        } catch (const std::exception&) {
        }
    }
    if (postmaster_ != 0) {
        ::kill(postmaster_, SIGQUIT);
        waitpid(postmaster_, nullptr, 0);
    }
}

void PlantServer::fail(const std::string& what) const {
    throw std::runtime_error(
        fmt::format("the test's PostgreSQL {}: {}", what, read_file(scratch / "log", 100 * megabyte)));
}

pid_t PlantServer::spawn(std::vector<std::string> words) const {
    std::vector<char*> arguments(words.size() + 1);
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    std::array<char*, 1> no_environment{};
    const auto folder = scratch / "";
    const auto* user = stand_in();
    const int log = open((scratch / "log").c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    const pid_t child = fork();
    if (child == 0) {
        if (dup2(log, STDOUT_FILENO) >= 0 && dup2(log, STDERR_FILENO) >= 0 && chdir(folder.c_str()) == 0 &&
            (user == nullptr ||
             (setgroups(0, nullptr) == 0 && setgid(user->pw_gid) == 0 && setuid(user->pw_uid) == 0)) &&
            prctl(PR_SET_PDEATHSIG, SIGQUIT) == 0) {
            closefrom(STDERR_FILENO + 1);
            execve(arguments[0], arguments.data(), no_environment.data());
        }
        _exit(127);
    }
    close(log);
    if (child < 0) {
        fail("cannot be forked");
    }
    return child;
}

void PlantServer::start() {
    std::vector<std::string> words{program("postgres"), "-D", "data", "-k", scratch / "", "-h", "", "-p", "5432"};
    for (const auto& setting : settings_) {
        words.insert(words.end(), {"-c", setting});
    }
    postmaster_ = spawn(words);
    wait_until([&] {
        if (waitpid(postmaster_, nullptr, WNOHANG) != 0) {
            postmaster_ = 0;
            fail("does not start");
        }
        try {
            return !query("SELECT").empty();
        } catch (const db::plant::Unreachable&) {
            return false;
        }
    });
}

void PlantServer::kill() {
    // Held still, so that it starts no more children. Each of them is in a session of its own.
    ::kill(postmaster_, SIGSTOP);
    waitpid(postmaster_, nullptr, WUNTRACED);
    auto processes = children_of(postmaster_);
    processes.insert(processes.begin(), std::exchange(postmaster_, 0));
    for (const pid_t process : processes | std::views::reverse) {
        ::kill(process, SIGKILL);
    }
    for (const pid_t process : processes) {
        waitpid(process, nullptr, 0);
    }
}

void PlantServer::add(const std::vector<std::string>& stations, db::Reality reality) const {
    db::plant::set_up(db::plant::Address(admin()), stations, reality, scratch / "");
}

std::string PlantServer::admin(const std::string& database) const {
    return fmt::format("host='{}' port=5432 user=admin dbname={}", (scratch / "").string(), database);
}

std::string PlantServer::password(const std::string& station) const {
    const auto text = read_file(scratch / (station + ".conf"), megabyte);
    const auto start = text.find('=', text.find("password")) + 1;
    return text.substr(start, text.find('\n', start) - start);
}

std::string PlantServer::url(const std::string& station) const {
    return fmt::format("postgresql://lcdqc_{}:{}@:5432/postgres?host={}", station, password(station),
                       (scratch / "").string());
}

db::plant::Rows PlantServer::query(const std::string& sql) const {
    return db::plant::Postgres(db::plant::Address(admin())).query(sql);
}

}  // namespace lcdqc::testing
