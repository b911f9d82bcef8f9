#include "db/event.hpp"

#include "db/digest.hpp"

namespace lcdqc::db {

std::string hash_of(const Event& event, const std::string& previous_hash) {
    const auto sequence = std::to_string(event.sequence);
    std::string text;
    for (const auto* field : {&previous_hash, &event.station, &sequence, &event.at, &event.actor, &event.type,
                              &event.subject, &event.body}) {
        text.append(std::to_string(field->size())).append(":").append(*field).append(",");
    }
    return digest_of(text);
}

}  // namespace lcdqc::db
