#include <fmt/format.h>

#include "station/console/bench_tasks.hpp"
#include "station/console/route.hpp"

namespace lcdqc::console {
namespace {

using namespace workflows;
using nlohmann::json;

/// Every screen asks for this several times a second, so it reads next to nothing.
Response show_station(Call& call) {
    // In this order, a task that has ended has its events counted.
    auto bench = call.station.bench.live.state();
    const auto& syncer = call.station.syncer;
    const auto warning = call.station.clock.warning(call.store);
    return call.answer({{"bench", std::move(bench)},
                        {"events", call.store.event_count()},
                        {"plant", syncer ? status_json(syncer->status()) : json()},
                        {"warning", warning ? json(*warning) : json()}});
}

/// Runs `task` on the bench's thread as the person who asked, with a store of its own.
Response start(Call& call, const std::function<json()>& admit, const std::function<json(Hands&, Session&)>& task) {
    auto& station = call.station;
    const auto person = call.session->person;
    station.bench.start(
        [&] {
            auto about = admit();
            require_same_reality(call.store, station.bench.is_virtual(), "the virtual bench");
            about["by"] = person.name();
            return about;
        },
        [&station, person, task](Hands& hands) {
            const auto store = station.stores.borrow();
            Session session{*store, person};
            return task(hands, session);
        });
    auto response = show_station(call);
    response.status = Status::accepted;
    return response;
}

std::optional<sim::Fault> fault_named(const Call& call, const lots::Lot& lot) {
    const auto name = call.fields.maybe("virtual_fault");
    if (!name) {
        return std::nullopt;
    }
    if (!call.station.bench.is_virtual()) {
        throw std::invalid_argument("only the virtual bench can be given a fault");
    }
    for (const auto fault : sim::faults_of(module_of(lot).glass)) {
        if (name_of(fault) == *name) {
            return fault;
        }
    }
    throw std::invalid_argument(fmt::format("this module has no virtual fault \"{}\"", *name));
}

Response test(Call& call) {
    require(*call.session, Need::operate);
    const auto lot = find_lot(call.store, call.places[0]);
    const auto fault = fault_named(call, lot);
    const auto request = unit_in(call.fields, lot);
    const auto admit_unit = [&] {
        const auto after = last_test_as_expected(call, find_lot(call.store, lot.id()));
        return json{{"task", "test"},
                    {"lot", lot.name()},
                    {"lot_id", lot.id()},
                    {"after", after},
                    {"serial", admit(*call.session, request)}};
    };
    return start(call, admit_unit,
                 [=](Hands& hands, Session& session) { return test_unit(hands, session, request, fault); });
}

Response aim(Call& call) {
    require(*call.session, Need::operate);
    const auto model = model_in(call);
    return start(
        call,
        [&] {
            return json{{"task", "aim"}, {"module", model}};
        },
        [model, &catalog = call.catalog()](Hands& hands, Session& /*session*/) {
            return watch_aim(hands, catalog, model);
        });
}

Response teach_golden(Call& call) {
    constexpr int most_units = 20;
    require(*call.session, Need::configure);
    const auto model = model_in(call);
    const int units = call.fields.whole_number("units", 1, most_units).value_or(1);
    const bool film = call.fields.flag("film");
    return start(
        call,
        [&] {
            return json{{"task", "teach"}, {"module", model}, {"units", units}};
        },
        [=, &catalog = call.catalog()](Hands& hands, Session& session) {
            return teach(hands, session, catalog, model, units, film);
        });
}

Response check(Call& call) {
    require(*call.session, Need::operate);
    const auto model = model_in(call);
    const int item = call.fields.whole_number("item", 1, INT_MAX).value_or(0);
    return start(
        call,
        [&] {
            return json{{"task", "check"}, {"module", model}};
        },
        [=, &catalog = call.catalog()](Hands& hands, Session& session) {
            return check_station(hands, session, catalog, model, item);
        });
}

Response go_on(Call& call) {
    require(*call.session, Need::operate);
    call.station.bench.go_on();
    return show_station(call);
}

Response stop(Call& call) {
    require(*call.session, Need::operate);
    call.station.bench.stop();
    return show_station(call);
}

Response picture(Call& call) {
    auto jpeg = call.station.bench.live.jpeg();
    if (jpeg.empty()) {
        throw NotFound("the camera has taken no picture yet");
    }
    return {Status::ok, content_type_of(".jpg"), std::move(jpeg)};
}

Response modules(Call& call) {
    auto list = json::array();
    for (const auto& entry : call.catalog().modules()) {
        const auto& module = entry.value;
        auto steps = json::array();
        for (const auto& step : photographable_steps(module.glass)) {
            steps.push_back(step.name());
        }
        auto& out = list.emplace_back(json{{"module", module.model},
                                           {"description", module.description},
                                           {"drivable", module.electrical.has_value()},
                                           {"photograph_steps", steps},
                                           {"taught", station_golden(call.store, module.model).has_value()},
                                           {"virtual_faults", json::array()}});
        for (const auto fault :
             call.station.bench.is_virtual() ? sim::faults_of(module.glass) : std::vector<sim::Fault>{}) {
            out["virtual_faults"].push_back(name_of(fault));
        }
    }
    return call.answer({{"modules", list}});
}

}  // namespace

Routes bench_routes() {
    return {
        {"GET", "/station", {}, show_station},
        {"GET", "/modules", {}, modules},
        {"POST", "/lots/{}/tests", {"serial", "unlabelled", "occasion", "after", "virtual_fault"}, test},
        {"POST", "/bench/aim", {"module"}, aim},
        {"POST", "/bench/teach", {"module", "units", "film"}, teach_golden},
        {"POST", "/bench/check", {"module", "item"}, check},
        {"POST", "/bench/continue", {}, go_on},
        {"POST", "/bench/stop", {}, stop},
        {"GET", "/bench/picture", {"n"}, picture},
    };
}

}  // namespace lcdqc::console
