#include "tests/plant/works.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <utility>

#include "db/audit.hpp"
#include "db/lot_log.hpp"
#include "db/sql.hpp"
#include "station/workflows/history.hpp"

namespace lcdqc::testing {

using namespace workflows;

lots::UnitTest Station::photograph(const std::string& lot_name, const std::string& serial, Verdict verdict) {
    const auto put = [&](const char* what) { return store.evidence().put(lot_name + serial + what, ".jpg"); };
    lots::UnitTest test{
        .serial = serial, .judgement = {verdict}, .view = put("view"), .frames = {{"bare", put("frame")}}};
    if (verdict != Verdict::pass) {
        test.judgement.findings = {{.kind = Kind::spot, .item = 1, .level = Level::minor, .rejects = true}};
        test.judgement.findings[0].measure = {.quantity = "diameter", .value = 0.41, .limit = 0.3, .unit = "mm"};
        test.crops = {put("crop")};
    }
    Change change(session, Need::operate);
    change.record(lot(lot_name), test);
    change.commit();
    return test;
}

void Station::produce(const std::string& lot_name, int units) {
    open_lot(session, catalog, {.lot = lot_name, .module = character_model, .size = units, .production = true});
    record(lot_name, 1, units);
}

void Works::sync() {
    for (auto* station : {&one, &two, &three, &one, &two}) {
        station->sync();
    }
}

void Works::check_agreement() {
    std::vector<std::string> witnessed;
    for (const auto& row :
         server.query("SELECT station || '-' || sequence || hash FROM lcdqc_log.events ORDER BY station, sequence")) {
        witnessed.push_back(row[0]);
    }
    std::vector<nlohmann::json> histories;
    for (const auto* station : {&one, &two, &three}) {
        const auto& store = station->store;
        const bool same =
            witnessed == db::texts(store.connection(),
                                   "SELECT station || '-' || sequence || hash FROM events ORDER BY station, sequence");
        CHECK(same);
        CHECK(db::audit(store).problems == std::vector<std::string>{});
        CHECK(station->status().events_behind + station->status().pictures_behind == 0);
        for (auto& lot : histories.emplace_back(history_json(store, history_of(store, station->catalog, {})))["lots"]) {
            CHECK(lot["here"] == (lot["station"] == station->status().station));
            lot.erase("here");
        }
        CHECK(histories.back() == histories.front());
    }
}

Turnstile::Turnstile(const PlantServer& server) : server_(server), holder_(db::plant::Address(server.admin())) {
    holder_.run("BEGIN; SELECT FROM lcdqc_log.plant FOR UPDATE");
}

void Turnstile::await(int batches) const {
    wait_until([&] {
        return std::stoi(server_.value(
                   "SELECT count(*) FROM pg_stat_activity WHERE query LIKE 'COPY%' AND wait_event_type = 'Lock'")) >=
               batches;
    });
}

}  // namespace lcdqc::testing
