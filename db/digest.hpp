#pragma once

#include <string>
#include <string_view>

namespace lcdqc::db {

inline constexpr std::size_t digest_digits = 64;

/// SHA-256, in lower-case hexadecimal.
std::string digest_of(std::string_view bytes);

/// Twice `bytes` hexadecimal digits from the system's own source.
std::string random_hex(std::size_t bytes);

/// Argon2id, salted.
std::string hash_pin(const std::string& pin);
bool pin_matches(const std::string& hash, const std::string& pin);

}  // namespace lcdqc::db
