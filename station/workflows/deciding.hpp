#pragma once

#include "station/workflows/session.hpp"

/// The decision on a lot, and a supervisor's word over it. Whatever is overruled stays in the record.
namespace lcdqc::workflows {

/// Refused while the sample is short and no class has reached Re.
lots::Lot close_lot(Session& session, const std::string& lot_name);

/// Holds, releases, rejects, reopens or voids the lot.
lots::Lot rule_on_lot(Session& session, const std::string& lot_name, lots::Act act, const std::string& reason);

struct OverrideRequest {
    std::string lot;
    std::string serial;
    bool take_retest = false;         ///< The unit's latest retest counts instead.
    std::optional<std::string> item;  ///< Otherwise it fails for this item, or with none it passes.
    std::string reason;
};

lots::Lot override_verdict(Session& session, const OverrideRequest& request);

/// Strikes out one mistaken entry, by its id.
lots::Lot void_entry(Session& session, const std::string& lot_name, const std::string& entry_id,
                     const std::string& reason);

/// The units of a resubmitted lot are in its successor, and must not be let out twice.
void refuse_if_resubmitted(const db::Store& store, const lots::Lot& lot);

}  // namespace lcdqc::workflows
