#pragma once

#include <filesystem>

namespace lcdqc {

/// Makes its holder the one owner of a real bench. It is a lock on the bench's file, so it holds between users, and
/// ends with the program however that ends.
class BenchClaim {
public:
    /// Throws std::invalid_argument, naming the owner, if there is one.
    explicit BenchClaim(const std::filesystem::path& bench_file);
    ~BenchClaim();
    BenchClaim(const BenchClaim&) = delete;
    BenchClaim& operator=(const BenchClaim&) = delete;

private:
    int file_;
};

}  // namespace lcdqc
