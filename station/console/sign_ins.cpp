#include "station/console/sign_ins.hpp"

#include <algorithm>

#include "db/digest.hpp"

namespace lcdqc::console {

std::string SignIns::begin(const workflows::Person& person, Clock::time_point now) {
    constexpr std::size_t cookie_bytes = 32;
    auto cookie = db::random_hex(cookie_bytes);
    const std::scoped_lock lock(mutex_);
    if (by_digest_.size() >= most) {
        by_digest_.erase(std::ranges::min_element(by_digest_, {}, [](const auto& one) { return one.second.since; }));
    }
    by_digest_.emplace(db::digest_of(cookie), SignIn{person, now});
    return cookie;
}

void SignIns::end(const std::string& cookie) {
    const std::scoped_lock lock(mutex_);
    by_digest_.erase(db::digest_of(cookie));
}

std::optional<workflows::Person> SignIns::find(const std::string& cookie, Clock::time_point now) const {
    const std::scoped_lock lock(mutex_);
    const auto found = by_digest_.find(db::digest_of(cookie));
    if (found == by_digest_.end() || now - found->second.since >= lifetime) {
        return std::nullopt;
    }
    return found->second.person;
}

}  // namespace lcdqc::console
