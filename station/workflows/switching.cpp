#include "station/workflows/switching.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "db/lot_log.hpp"
#include "db/plant/membership.hpp"
#include "inspection/lots/decision.hpp"

namespace lcdqc::workflows {
namespace {

bool is_past(const lots::Lot& lot) {
    return lot.terms().mode == lots::Mode::past;
}

struct ClosedLot {
    lots::Lot lot;
    std::int64_t place = 0;  ///< Of its closing, among the plant's events.
};

std::vector<ClosedLot> closed_lots(const db::Store& store, const std::string& supplier, const std::string& model) {
    std::vector<ClosedLot> found;
    for (const auto& lot : db::find_lots(store, {.module = model, .supplier = supplier})) {
        if (lot.closing()) {
            found.push_back({lot, db::plant::plant_order(store, lot.closing().entry->order)});
        }
    }
    std::ranges::sort(found, {}, [](const ClosedLot& one) {
        return std::tuple(!is_past(one.lot), is_past(one.lot) ? one.lot.terms().date : "", one.place);
    });
    return found;
}

}  // namespace

void Standing::note(const lots::Lot& lot) {
    for (const auto level : {Level::major, Level::minor}) {
        auto& switching = level == Level::major ? major : minor;
        if (auto result = switching_result(lot, level)) {
            // A sheet does not say what severity a past lot had, so it is taken to have had the right one.
            result->severity = is_past(lot) ? switching.severity() : result->severity;
            switching.note(*result);
        }
    }
}

Standing standing_of(const db::Store& store, const std::string& supplier, const std::string& model) {
    const db::Snapshot snapshot(store);
    const auto orders = db::read_orders(store, supplier, model);
    auto order = orders.begin();
    Standing standing;
    const auto obey_until = [&](std::int64_t place) {
        for (; order != orders.end() && order->place < place; ++order) {
            (order->level == Level::major ? standing.major : standing.minor)
                .note(order->order, order->by, order->reason);
        }
    };
    for (const auto& [lot, place] : closed_lots(store, supplier, model)) {
        obey_until(is_past(lot) ? 0 : place);
        standing.note(lot);
    }
    obey_until(std::numeric_limits<std::int64_t>::max());
    return standing;
}

Standing past_standing_of(const db::Store& store, const std::string& supplier, const std::string& model) {
    Standing standing;
    for (const auto& [lot, place] : closed_lots(store, supplier, model)) {
        if (is_past(lot)) {
            standing.note(lot);
        }
    }
    return standing;
}

Standing order_switch(Session& session, const Catalog& catalog, const SwitchRequest& request) {
    const auto& model = catalog.module(request.module).value.model;
    const auto supplier = optional_text(request.supplier, "the supplier");
    const auto reason = required_text(request.reason, "the reason");
    Change change(session, Need::supervise);
    const auto before = standing_of(session.store, supplier, model);
    const auto terms = terms_for(session.store, catalog, model);
    const auto levels = request.level ? std::vector{*request.level} : std::vector{Level::major, Level::minor};
    std::vector<std::string> objections;
    for (const auto level : levels) {
        const auto objection = before.of(level).objection(request.order, terms.aql(level), request.waive_limit);
        if (objection.empty()) {
            db::record_order(session.store, {supplier, model, level, request.order, request.waive_limit, reason,
                                             session.person.name()});
        } else {
            objections.push_back(fmt::format("for {} defects, {}", name_of(level), objection));
        }
    }
    if (objections.size() == levels.size()) {
        throw std::invalid_argument(fmt::format("cannot {}: {}", name_of(request.order), fmt::join(objections, "; ")));
    }
    auto after = standing_of(session.store, supplier, model);
    change.commit();
    return after;
}

}  // namespace lcdqc::workflows
