#pragma once

#include <filesystem>

#include "fixtures/batch.hpp"

namespace lcdqc::testing {

/// The device's end of a pseudo-terminal, whose other end gets a stable name.
class Terminal {
public:
    explicit Terminal(const std::filesystem::path& name);
    ~Terminal();
    Terminal(const Terminal&) = delete;
    Terminal& operator=(const Terminal&) = delete;

    /// Whether a program has the other end open.
    [[nodiscard]] bool opened() const;
    /// Waits a few milliseconds at most.
    [[nodiscard]] Bytes read() const;
    void write(const Bytes& bytes) const;

private:
    int master_ = -1;
};

}  // namespace lcdqc::testing
