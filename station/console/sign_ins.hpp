#pragma once

#include <chrono>
#include <map>
#include <mutex>
#include <optional>

#include "station/workflows/session.hpp"

namespace lcdqc::console {

/// Who is signed in at which browser. It is kept in memory only, so a restart signs everyone out. For any thread.
class SignIns {
public:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::hours lifetime{13};  ///< A long shift.
    static constexpr std::size_t most = 500;

    /// Returns the cookie's value. Past the most, the oldest ends.
    std::string begin(const workflows::Person& person, Clock::time_point now = Clock::now());
    void end(const std::string& cookie);
    [[nodiscard]] std::optional<workflows::Person> find(const std::string& cookie,
                                                        Clock::time_point now = Clock::now()) const;

private:
    struct SignIn {
        workflows::Person person;
        Clock::time_point since;
    };

    mutable std::mutex mutex_;
    std::map<std::string, SignIn> by_digest_;  ///< So that a look-up's time says nothing of the cookies.
};

}  // namespace lcdqc::console
