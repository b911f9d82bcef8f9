#pragma once

#include <nlohmann/json_fwd.hpp>

#include "db/plant/sync.hpp"
#include "station/workflows/session.hpp"

/// A station's dealings with its plant. A `connection` is a libpq URL or service name, and is never stored or shown.
/// With the server down these throw std::runtime_error, and nothing else at the station needs them.
namespace lcdqc::workflows {

/// `--plant` if it was given, else LCDQC_PLANT, else nothing.
std::optional<std::string> plant_connection(const std::optional<std::string>& option);

struct PlantStatus {
    bool joined = false;
    std::string station;                ///< Its name in the plant,
    std::vector<std::string> stations;  ///< and those of the others.
    std::int64_t events_behind = 0;     ///< What the server has yet to get.
    std::int64_t pictures_behind = 0;
    std::optional<lots::Time> last_success;
    std::string last_error;  ///< Empty if the last sync went through.
    std::string refused;     ///< Why nothing ships from here until the station is rebuilt.
};

/// From the store alone. It takes time in proportion to the backlog.
PlantStatus plant_status(const db::Store& store);

/// The members' names are the keys, and what is empty is null.
nlohmann::json status_json(const PlantStatus& status);

/// The store at `path`. Where there is none it makes one, real or simulated as the plant is.
db::Store store_for_plant(const std::filesystem::path& path, const std::string& connection, const std::string& actor);

/// Sends and receives all there is, and the first time joins the plant. Of other stations' pictures it takes those
/// that reports show, and with `lot_name` all of that lot's.
db::plant::Moved sync_with_plant(db::Store& store, const std::string& connection,
                                 const std::optional<std::string>& lot_name = {});

struct HandedOver {
    lots::Lot lot;
    bool delivered = true;  ///< False if the server went away at the last step. The next sync then delivers it.
};

/// The lot stops being this station's when the hand-over is in its log, and becomes the other's when that one has
/// synced, so there is no moment at which both hold it.
HandedOver hand_over(Session& session, const std::string& connection, const std::string& lot_name,
                     const std::string& to, const std::string& note);

/// Makes this store, be it new, restored or moved, the connection's station, with all that the server has of it.
/// The store that was that station is refused from then on.
db::plant::Moved rebuild_station(Session& session, const std::string& connection, const std::string& reason);

}  // namespace lcdqc::workflows
