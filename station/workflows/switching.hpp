#pragma once

#include "station/workflows/settings.hpp"

namespace lcdqc::workflows {

/// Where one supplier stands with one module.
struct Standing {
    sampling::Switching major;
    sampling::Switching minor;

    [[nodiscard]] const sampling::Switching& of(Level level) const { return level == Level::major ? major : minor; }
    void note(const lots::Lot& lot);
};

/// Past lots count first, by their dates; then the rest, in the order closed or that the plant heard of it.
Standing standing_of(const db::Store& store, const std::string& supplier, const std::string& model);

/// As it was when the store's own lots began.
Standing past_standing_of(const db::Store& store, const std::string& supplier, const std::string& model);

struct SwitchRequest {
    std::string supplier;
    std::string module;
    std::optional<Level> level;  ///< Else each class that the rules allow it for.
    sampling::Order order = sampling::Order::tighten;
    bool waive_limit = false;
    std::string reason;
};

Standing order_switch(Session& session, const Catalog& catalog, const SwitchRequest& request);

}  // namespace lcdqc::workflows
