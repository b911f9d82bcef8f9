#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "db/plant/setup.hpp"
#include "station/cli/desk.hpp"
#include "station/cli/verbs.hpp"
#include "station/workflows/plant.hpp"

namespace lcdqc {
namespace {

using namespace workflows;
using nlohmann::json;

const Argument takes_plant{"--plant", Given::maybe, "The server, as a libpq URL or service name; else LCDQC_PLANT"};

std::string connection_named(const Invocation& call) {
    return plant_connection(call.maybe("--plant")).value_or("");
}

std::string status_text(const PlantStatus& status) {
    auto text = !status.joined ? std::string("This station is in no plant\n")
                : status.events_behind + status.pictures_behind == 0
                    ? fmt::format("{} has sent everything", status.station)
                    : fmt::format("{} is {} events and {} pictures behind", status.station, status.events_behind,
                                  status.pictures_behind);
    if (status.joined) {
        text += status.last_success ? "; it last synced " + lots::local_text(*status.last_success) + "\n" : "\n";
    }
    if (!status.stations.empty()) {
        text += fmt::format("The other stations: {}\n", fmt::join(status.stations, ", "));
    }
    if (!status.last_error.empty() && status.last_error != status.refused) {
        text += "The last sync failed: " + status.last_error + "\n";
    }
    return text + (status.refused.empty() ? "" : "Nothing ships from here: " + status.refused + "\n");
}

Exit answer_sync(const Desk& desk, const db::plant::Moved& moved, const std::string& advice = "") {
    const auto status = plant_status(desk.store);
    auto document = status_json(status);
    document.update({{"events_sent", moved.events_sent},
                     {"events_received", moved.events_received},
                     {"pictures_sent", moved.pictures_sent},
                     {"pictures_received", moved.pictures_received}});
    desk.answer(document, fmt::format("Sent {} events and {} pictures; received {} and {}\n{}{}", moved.events_sent,
                                      moved.pictures_sent, moved.events_received, moved.pictures_received,
                                      status_text(status), advice));
    return Exit::done;
}

Exit sync(const Invocation& call) {
    Desk desk(call);
    const auto connection = connection_named(call);
    desk.store = store_for_plant(call.store_path(), connection, call.inspector());
    try {
        return answer_sync(desk, sync_with_plant(desk.store, connection, call.maybe("--lot")));
    } catch (const db::plant::Unreachable& fault) {
        const auto status = plant_status(desk.store);
        throw std::runtime_error(fmt::format("{}; {} events and {} pictures wait here", fault.what(),
                                             status.events_behind, status.pictures_behind));
    }
}

Exit init(const Invocation& call) {
    const bool simulated = call.has("--simulated");
    const auto added =
        db::plant::set_up(db::plant::Address(connection_named(call)), call.all("STATION"),
                          simulated ? db::Reality::simulated : db::Reality::real, call.maybe("--out").value_or("."));
    json document{{"simulated", simulated}};
    std::string text;
    for (const auto& [name, role, file] : added) {
        document["stations"].push_back(
            {{"station", name}, {"role", role}, {"service_file", file.empty() ? json() : json(file.string())}});
        text += file.empty() ? fmt::format("{} keeps its role {}\n", name, role)
                             : fmt::format(
                                   "{0} has the role {1}. Move {2} to ~/.pg_service.conf there, and set "
                                   "LCDQC_PLANT={0}\n",
                                   name, role, file.string());
    }
    call.answer(document, text);
    return Exit::done;
}

Exit status(const Invocation& call) {
    const Desk desk(call);
    const auto found = plant_status(desk.store);
    desk.answer(status_json(found), status_text(found));
    return found.refused.empty() ? Exit::done : Exit::no;
}

Exit rebuild(const Invocation& call) {
    Desk desk(call);
    const auto connection = connection_named(call);
    const auto reason = required_text(call.text("--reason"), "the reason");
    desk.store = store_for_plant(call.store_path(), connection, call.inspector());
    return answer_sync(desk, rebuild_station(desk.session(), connection, reason),
                       "What the old store never sent is not here: count its lots' stock before shipping from them\n");
}

Exit hand_lot_over(const Invocation& call) {
    Desk desk(call);
    const auto [lot, delivered] = hand_over(desk.session(), connection_named(call), call.text("LOT"), call.text("--to"),
                                            call.maybe("--note").value_or(""));
    desk.acknowledge(lot);
    if (!delivered) {
        fmt::print(stderr, "lcdqc: the server went away, so {} gets the lot only after this station's next sync\n",
                   lot.whereabouts().station);
    }
    return Exit::done;
}

}  // namespace

Commands plant_commands() {
    return {
        {"sync",
         "Send this station's records to the plant's server, and take the others'",
         {takes_plant, {"--lot", Given::maybe, "Also fetch all the pictures of this lot"}},
         sync},
        {"plant", "Join stations through a PostgreSQL server"},
        {"plant init",
         "Make the schema, and a role for each station; run it again to add more",
         {{"STATION", Given::one_or_more, "A name such as bench1"},
          takes_plant,
          {"--out", Given::maybe, "The folder for each new role's service file; else this one"},
          {"--simulated", Given::flag, "For simulated stores, and no others"}},
         init},
        {"plant status", "Say how far behind this station is, without asking the server", {}, status},
        {"plant rebuild",
         "Make this store the station, in the place of one that died, moved or was restored",
         {takes::reason, takes_plant},
         rebuild},
        {"lot hand-over",
         "Pass a lot to another station of the plant",
         {takes::lot, {"--to", Given::once, "The station"}, takes::note, takes_plant},
         hand_lot_over},
    };
}

}  // namespace lcdqc
