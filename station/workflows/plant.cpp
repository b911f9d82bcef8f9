#include "station/workflows/plant.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <nlohmann/json.hpp>

namespace lcdqc::workflows {

using namespace db::plant;

std::optional<std::string> plant_connection(const std::optional<std::string>& option) {
    const char* variable = std::getenv("LCDQC_PLANT");
    return option || variable == nullptr || *variable == '\0' ? option : variable;
}

PlantStatus plant_status(const db::Store& store) {
    const db::Snapshot snapshot(store);
    const auto membership = membership_of(store);
    const auto backlog = membership.joined() || !membership.error.empty() ? backlog_of(store) : Backlog{};
    return {membership.joined(),
            membership.name,
            other_stations(store),
            backlog.events,
            backlog.pictures,
            membership.synced_at.empty() ? std::nullopt : std::optional(lots::from_utc_text(membership.synced_at)),
            membership.error,
            doubt_about(store)};
}

nlohmann::json status_json(const PlantStatus& status) {
    const auto or_null = [](const std::string& text) { return text.empty() ? nlohmann::json() : nlohmann::json(text); };
    return {{"joined", status.joined},
            {"station", or_null(status.station)},
            {"stations", status.stations},
            {"events_behind", status.events_behind},
            {"pictures_behind", status.pictures_behind},
            {"last_success", or_null(status.last_success ? lots::utc_text(*status.last_success) : "")},
            {"last_error", or_null(status.last_error)},
            {"refused", or_null(status.refused)}};
}

db::Store store_for_plant(const std::filesystem::path& path, const std::string& connection, const std::string& actor) {
    if (auto store = db::Store::open_or_blank(path); !store.path().empty()) {
        return store;
    }
    const bool simulated = Server(Address(connection), "").identity().simulated;
    return db::Store::open_or_create(path, simulated ? db::Reality::simulated : db::Reality::real,
                                     required_text(actor, "the inspector's name"));
}

Moved sync_with_plant(db::Store& store, const std::string& connection, const std::optional<std::string>& lot_name) {
    const Address address(connection);
    auto moved = sync(store, address);
    if (lot_name) {
        want_pictures_of(store, find_lot(store, *lot_name).id());
        moved += sync(store, address);
    }
    return moved;
}

HandedOver hand_over(Session& session, const std::string& connection, const std::string& lot_name,
                     const std::string& to, const std::string& note) {
    auto& store = session.store;
    const lots::HandOver handed{membership_of(store).name, key_of(required_text(to, "the station")),
                                optional_text(note, "the note")};
    require(session, Need::operate);
    const auto id = find_lot(store, lot_name).id();
    if (handed.from.empty()) {
        throw std::invalid_argument("this station is in no plant; `lcdqc sync` joins one");
    }
    const Address address(connection);
    sync(store, address);

    Change change(session, Need::operate);
    const auto lot = find_lot(store, id);
    require_held(lot);
    require_not_void(lot);
    if (const auto others = other_stations(store); std::ranges::count(others, handed.to) == 0) {
        throw std::invalid_argument(
            others.empty() ? "no other station has joined the plant"
                           : fmt::format("the other stations are {}, not \"{}\"", fmt::join(others, ", "), handed.to));
    }
    change.record(lot, handed);
    HandedOver result{change.commit(lot)};
    try {
        sync(store, address);
    } catch (const std::exception&) {
        result.delivered = backlog_of(store).events == 0;
    }
    return result;
}

Moved rebuild_station(Session& session, const std::string& connection, const std::string& reason) {
    const auto why = required_text(reason, "the reason");
    require(session, Need::configure);
    const Address address(connection);
    Meeting(session.store, address).take_over(session.person.name(), why);
    return sync(session.store, address);
}

}  // namespace lcdqc::workflows
