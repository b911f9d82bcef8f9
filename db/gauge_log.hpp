#pragma once

#include "db/store.hpp"
#include "inspection/gauge/standing.hpp"
#include "inspection/gauge/study.hpp"

/// Start-of-shift checks, waivers and gauge studies in the log. Each speaks for the station that made it alone,
/// before a restore or after it.
namespace lcdqc::db {

// These need a Transaction.
gauge::Logged<gauge::ShiftCheck> record_check(Store& store, const std::string& actor, const gauge::ShiftCheck& check);
void record_waiver(Store& store, const std::string& actor, const gauge::Waiver& waiver);
/// Notes that the check was found overdue, which it then stays whatever the clock says.
void record_lapse(Store& store, const std::string& actor, const std::string& module);
gauge::Logged<gauge::Study> record_study(Store& store, const std::string& actor, const gauge::Study& study);

gauge::CheckHistory read_check_history(const Store& store, const std::string& module);

/// The id of this station's last study of the module; empty if it has none.
std::string last_study_id(const Store& store, const std::string& module);

// This station's, oldest first: of one module, or of all.
std::vector<gauge::Logged<gauge::ShiftCheck>> read_checks(const Store& store, const std::optional<std::string>& module);
std::vector<gauge::Logged<gauge::Waiver>> read_waivers(const Store& store, const std::optional<std::string>& module);
std::vector<gauge::Logged<gauge::Study>> read_studies(const Store& store, const std::optional<std::string>& module);

// Any station's, by its id.
std::optional<gauge::Logged<gauge::ShiftCheck>> find_check(const Store& store, const std::string& id);
std::optional<gauge::Logged<gauge::Waiver>> find_waiver(const Store& store, const std::string& id);
std::optional<gauge::Logged<gauge::Study>> find_study(const Store& store, const std::string& id);

/// The first check of the module that an event's station made after it.
std::optional<gauge::Logged<gauge::ShiftCheck>> check_after(const Store& store, const std::string& event_id,
                                                            const std::string& module);

}  // namespace lcdqc::db
