#include "station/bench/bench_claim.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <fstream>

namespace lcdqc {
namespace {

/// The kernel lists a lock as "1: FLOCK ADVISORY WRITE PID MAJOR:MINOR:INODE 0 EOF".
std::string owner_of(int file) {
    struct stat status {};
    fstat(file, &status);
    const auto place = fmt::format(" {:02x}:{:02x}:{} ", major(status.st_dev), minor(status.st_dev), status.st_ino);
    std::ifstream locks("/proc/locks");
    for (std::string line; std::getline(locks, line);) {
        if (const auto end = line.find(place); end != std::string::npos) {
            line.erase(end);
            return "process " + line.substr(line.rfind(' ') + 1);
        }
    }
    return "another program";
}

}  // namespace

BenchClaim::BenchClaim(const std::filesystem::path& bench_file)
    : file_(open(bench_file.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {
    // Where files cannot be locked, the lock on the fixture's port still stands.
    if (flock(file_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        const auto owner = owner_of(file_);
        close(file_);
        throw std::invalid_argument(fmt::format(
            "the bench {} is in use by {}; test the unit there, or close that first", bench_file.string(), owner));
    }
}

BenchClaim::~BenchClaim() {
    close(file_);
}

}  // namespace lcdqc
