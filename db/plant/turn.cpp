#include "db/plant/turn.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <thread>

namespace lcdqc::db::plant {

using namespace std::chrono_literals;

Turn::Turn(const Store& store, const std::stop_token& stop) {
    // Not the store itself: closing any descriptor of that would drop SQLite's locks.
    const auto path = std::filesystem::weakly_canonical(store.path()).string() + ".sync";
    file_ = open(path.c_str(), O_RDONLY | O_CREAT | O_CLOEXEC, 0666);
    while (file_ < 0 || flock(file_, LOCK_EX | LOCK_NB) != 0) {
        if (const int error = errno; error != EWOULDBLOCK || stop.stop_requested()) {
            close(file_);
            throw std::system_error(error, std::generic_category(), "cannot lock " + path);
        }
        std::this_thread::sleep_for(20ms);
    }
}

Turn::~Turn() {
    close(file_);
}

}  // namespace lcdqc::db::plant
