#pragma once

#include <string>

namespace lcdqc::db::plant {

/// How to reach the plant's server: a libpq URL, KEY=VALUE pairs, or the name of a service.
class Address {
public:
    /// Throws std::invalid_argument, which repeats nothing of `typed`.
    explicit Address(const std::string& typed);

    /// For libpq alone: it may hold a password.
    [[nodiscard]] const std::string& secret_text() const { return text_; }

private:
    std::string text_;
};

}  // namespace lcdqc::db::plant
