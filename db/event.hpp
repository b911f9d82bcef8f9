#pragma once

#include <cstdint>
#include <string>

namespace lcdqc::db {

/// One line of the log. Each station numbers and chains its own.
struct Event {
    std::int64_t position = 0;  ///< In this store, from 1. It is no part of the event, and differs between stores.
    std::string station;
    std::int64_t sequence = 0;
    std::string at;  ///< UTC.
    std::string actor;
    std::string type;
    std::string subject;  ///< What it is about: a lot's id, or a topic such as "accounts".
    std::string body;     ///< JSON, hashed byte for byte.
    std::string hash;

    [[nodiscard]] std::string id() const { return station + "-" + std::to_string(sequence); }
};

/// The last event of a station's chain. Before the first, the sequence is 0 and the hash empty.
struct Head {
    std::int64_t sequence = 0;
    std::string hash;

    bool operator==(const Head&) const = default;
};

/// SHA-256 of the previous hash and the event's fields from `station` to `body`, each as "LENGTH:BYTES,".
std::string hash_of(const Event& event, const std::string& previous_hash);

}  // namespace lcdqc::db
