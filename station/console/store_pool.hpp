#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "db/store.hpp"

namespace lcdqc::console {

/// Open connections to one store, each lent to one thread at a time. It must outlive its loans.
class StorePool {
public:
    explicit StorePool(std::filesystem::path path) : path_(std::move(path)) {}

    /// A blank store for as long as there is none on disk.
    std::shared_ptr<db::Store> borrow() {
        auto store = take_idle();
        if (!store) {
            store = std::make_unique<db::Store>(db::Store::open_or_blank(path_));
        }
        return {store.release(), [this](db::Store* lent) { take_back(std::unique_ptr<db::Store>(lent)); }};
    }

private:
    std::unique_ptr<db::Store> take_idle() {
        const std::scoped_lock lock(mutex_);
        if (idle_.empty()) {
            return nullptr;
        }
        auto store = std::move(idle_.back());
        idle_.pop_back();
        return store;
    }

    void take_back(std::unique_ptr<db::Store> store) {
        const std::scoped_lock lock(mutex_);
        if (!store->path().empty()) {
            idle_.push_back(std::move(store));
        }
    }

    std::filesystem::path path_;
    std::mutex mutex_;
    std::vector<std::unique_ptr<db::Store>> idle_;
};

}  // namespace lcdqc::console
