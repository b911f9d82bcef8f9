// Preloaded into the program under test, to bring about what a test cannot do to the machine. It counts the calls that
// change a file. See tests/support/mishaps.hpp.
#include <dlfcn.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <ctime>

namespace {

std::atomic<long> calls = 0;

long setting(const char* name) {
    const char* value = std::getenv(name);
    return value == nullptr ? 0 : std::atol(value);
}

template <typename Function>
Function* original(Function* /*ours*/, const char* name) {
    return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

bool is_on_disk(int file) {
    struct stat status {};
    return file > STDERR_FILENO && fstat(file, &status) == 0 && S_ISREG(status.st_mode);
}

/// Counts one call, and kills the program at the chosen one. Returns whether there is room on the disk for it.
template <typename Tear>
bool has_room(Tear write_half) {
    const long call = ++calls;
    const long full_from = setting("MISHAP_FULL_FROM");
    if (call == setting("MISHAP_KILL_AT")) {
        write_half();
        kill(getpid(), SIGKILL);
    }
    if (full_from > 0 && call >= full_from) {
        errno = ENOSPC;
        return false;
    }
    return true;
}

bool has_room() {
    return has_room([] {});
}

[[gnu::destructor]] void tell_the_count() {
    if (setting("MISHAP_COUNT") != 0) {
        std::fprintf(stderr, "disk calls: %ld\n", calls.load());
    }
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" {

ssize_t write(int file, const void* bytes, size_t size) {
    auto* const next = original(write, "write");
    return !is_on_disk(file) || has_room([&] { next(file, bytes, size / 2); }) ? next(file, bytes, size) : -1;
}

ssize_t pwrite64(int file, const void* bytes, size_t size, off64_t at) {
    auto* const next = original(pwrite64, "pwrite64");
    return has_room([&] { next(file, bytes, size / 2, at); }) ? next(file, bytes, size, at) : -1;
}

ssize_t writev(int file, const iovec* parts, int count) {
    return !is_on_disk(file) || has_room() ? original(writev, "writev")(file, parts, count) : -1;
}

int mkdir(const char* path, mode_t mode) noexcept {
    return access(path, F_OK) == 0 || has_room() ? original(mkdir, "mkdir")(path, mode) : -1;
}

// These need no room, but are moments to be killed at.
int fsync(int file) {
    has_room();
    return original(fsync, "fsync")(file);
}

int fdatasync(int file) {
    has_room();
    return original(fdatasync, "fdatasync")(file);
}

int rename(const char* from, const char* to) noexcept {
    has_room();
    return original(rename, "rename")(from, to);
}

int unlink(const char* path) noexcept {
    has_room();
    return original(unlink, "unlink")(path);
}

int remove(const char* path) noexcept {
    has_room();
    return original(remove, "remove")(path);
}

int clock_gettime(clockid_t clock, timespec* time) noexcept {
    // Not through dlsym, which allocates: AddressSanitizer's allocator reads the clock.
    const int result = static_cast<int>(syscall(SYS_clock_gettime, clock, time));
    time->tv_sec += clock == CLOCK_REALTIME ? setting("MISHAP_CLOCK_SHIFT_S") : 0;
    return result;
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
