#include "station/workflows/clock.hpp"

#include <fmt/format.h>

#include "db/log_time.hpp"

namespace lcdqc::workflows {
namespace {

/// More than a time server corrects in one step on a machine that is in order.
constexpr std::chrono::minutes tolerance{5};

}  // namespace

std::optional<std::string> clock_warning(const db::Store& store) {
    const auto latest = db::latest_time(store);
    if (store.now() + tolerance >= latest) {
        return std::nullopt;
    }
    return fmt::format("the clock has been set back: it reads {}, and a record is dated {}",
                       lots::local_text(store.now()), lots::local_text(latest));
}

lots::Time trusted_now(const db::Store& store, std::string_view option) {
    if (const auto warning = clock_warning(store)) {
        throw std::invalid_argument(fmt::format("{}; set it right, or give {}", *warning, option));
    }
    return store.now();
}

}  // namespace lcdqc::workflows
