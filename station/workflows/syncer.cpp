#include "station/workflows/syncer.hpp"

#include <utility>

namespace lcdqc::workflows {
namespace {

using namespace std::chrono_literals;

/// A long backlog of pictures gives way this often to new events,
constexpr auto picture_time = 10s;
/// and leaves a gap in which a command can have its turn.
constexpr auto short_pause = 100ms;

}  // namespace

Syncer::Syncer(std::filesystem::path store, const std::string& connection, std::chrono::milliseconds pause)
    : store_(std::move(store)),
      address_(connection),
      pause_(pause),
      thread_([this](const std::stop_token& stop) { run(stop); }) {}

PlantStatus Syncer::status() const {
    const std::scoped_lock lock(mutex_);
    return status_;
}

void Syncer::publish(PlantStatus status) {
    const std::scoped_lock lock(mutex_);
    status_ = std::move(status);
}

void Syncer::run(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
        const bool more = try_once(stop);
        std::unique_lock lock(mutex_);
        wake_.wait_for(lock, stop, more ? short_pause : pause_, [] { return false; });
    }
}

bool Syncer::try_once(const std::stop_token& stop) {
    try {
        auto store = db::Store::open_or_blank(store_);
        if (store.path().empty()) {
            return false;
        }
        publish(plant_status(store));
        const auto deadline = std::chrono::steady_clock::now() + picture_time;
        db::plant::sync(store, address_, stop, deadline);
        publish(plant_status(store));
        return std::chrono::steady_clock::now() > deadline;
    } catch (const std::exception& error) {
        auto last = status();
        last.last_error = error.what();
        if (const auto* refused = dynamic_cast<const db::plant::Refused*>(&error);
            refused != nullptr && refused->lasting) {
            last.refused = last.last_error;
        }
        publish(std::move(last));
        return false;
    }
}

}  // namespace lcdqc::workflows
