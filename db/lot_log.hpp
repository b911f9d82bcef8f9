#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/store.hpp"

/// Lots in the log. The tables only say where to look; every answer is read from the events themselves.
namespace lcdqc::db {

/// Returns the entry's id, which for an opening (`lot_id` empty) is the new lot's.
std::string record(Store& store, const std::string& actor, const std::string& lot_id, const lots::Fact& fact);

lots::Lot read_lot(const Store& store, const std::string& lot_id);

/// Its opening, decisions, rulings and shipments, without its units: as quick for a lot of any size.
lots::Lot read_outline(const Store& store, const std::string& lot_id);

/// Names match whatever their case and outer spaces.
struct LotQuery {
    std::optional<std::string> id;
    std::optional<std::string> name;
    std::optional<std::string> module;
    std::optional<std::string> supplier;
    std::optional<std::string> serial;    ///< Tested, listed, shipped or returned.
    std::optional<std::string> customer;  ///< Of any shipment, even a void one.
    std::optional<std::string> resubmits_id;
    std::optional<lots::Date> from;
    std::optional<lots::Date> to;
};

/// The outlines of the lots that match, void ones too, in the order opened, or that the plant heard of them.
std::vector<lots::Lot> find_lots(const Store& store, const LotQuery& query);

/// The ids of lots that have frames and have never had any dropped.
std::vector<std::string> lots_with_all_frames(const Store& store);

/// False for a frame that has been dropped by every test that names it.
bool is_file_kept(const Store& store, const std::string& name);

}  // namespace lcdqc::db
