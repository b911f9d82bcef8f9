#pragma once

#include <nlohmann/json_fwd.hpp>

#include "db/audit.hpp"
#include "station/workflows/session.hpp"

namespace lcdqc::workflows {

/// `printed_hash` is a head hash from a report, or at least its first 16 digits.
db::Audit verify(const std::filesystem::path& store, const std::optional<std::string>& printed_hash,
                 const db::Progress& progress = {});

nlohmann::json audit_json(const db::Audit& audit);

struct Restored {
    std::int64_t events = 0;
    std::int64_t set_aside = 0;     ///< Events that the store had and the backup has not.
    std::filesystem::path kept_as;  ///< Where the store as it was is kept, if there were any.
};

/// Puts a backup that passes its audit in the store's place, in one transaction, while others may have it open.
/// Setting records aside takes a reason.
Restored restore(Session& session, const std::filesystem::path& backup, const std::string& reason,
                 const db::Progress& progress = {});

/// Drops the frames that the setting no longer keeps: never those of a unit that has failed, nor any annotated picture.
/// Returns how many tests lost theirs.
int prune_frames(Session& session);

/// The same once a lot has closed. The closing stands whatever happens here, so a fault is only a line on stderr.
void prune_after_closing(Session& session);

}  // namespace lcdqc::workflows
