#pragma once

#include <stop_token>

#include "db/store.hpp"

namespace lcdqc::db::plant {

/// A store's turn to sync, among all threads and programs. It holds up nothing else, and ends with its program.
class Turn {
public:
    Turn(const Store& store, const std::stop_token& stop);
    ~Turn();
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;

private:
    int file_;
};

}  // namespace lcdqc::db::plant
