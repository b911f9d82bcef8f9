#include "reports/content/lot_json.hpp"
#include "reports/content/wording.hpp"
#include "station/console/route.hpp"
#include "station/console/views.hpp"
#include "station/workflows/admission.hpp"
#include "station/workflows/sample_draw.hpp"
#include "station/workflows/upkeep.hpp"

namespace lcdqc::console {
namespace {

using namespace workflows;
using nlohmann::json;

constexpr int usual_rows = 100;
constexpr int most_rows = 1000;

/// The part of a list that "offset" and "limit" ask for.
template <typename Rows, typename Convert>
Response answer_page(const Call& call, const char* name, const Rows& rows, Convert convert) {
    const auto total = static_cast<int>(std::distance(rows.begin(), rows.end()));
    const int first = std::min(call.fields.whole_number("offset", 0, INT_MAX).value_or(0), total);
    const int count = std::min(call.fields.whole_number("limit", 1, most_rows).value_or(usual_rows), total - first);
    auto list = json::array();
    std::transform(rows.begin() + first, rows.begin() + first + count, std::back_inserter(list), convert);
    return call.answer({{name, list}, {"total", total}});
}

Response list_lots(Call& call) {
    const auto wanted = call.fields.maybe("state");
    const auto state = wanted ? std::optional(parse_name<lots::State>(*wanted, "the state")) : std::nullopt;
    auto filter = filter_in(call.fields);
    filter.with_void = state.has_value();
    auto found = history_of(call.store, call.catalog(), filter).lots;
    std::erase_if(found, [&](const lots::Lot& lot) { return state && lot.state() != state; });
    std::ranges::reverse(found);
    return answer_page(call, "lots", found, [&](const lots::Lot& lot) { return lot_row(call.say, lot); });
}

Response show_lot(Call& call) {
    return call.answer_lot(find_lot(call.store, call.places[0]));
}

Response list_units(Call& call) {
    const auto lot = find_lot(call.store, call.places[0]);
    const auto standard = standard_of(lot);
    const lots::Units units(lot);
    std::vector<const lots::Unit*> wanted;
    for (const auto& unit : units) {
        if (!call.fields.flag("failed") || unit.ever_failed()) {
            wanted.push_back(&unit);
        }
    }
    return answer_page(call, "units", wanted, [&](const auto* unit) { return unit_row(call.say, standard, *unit); });
}

Response show_unit(Call& call) {
    const auto lot = find_lot(call.store, call.places[0]);
    const Admission admission(lot);
    return call.answer(unit_view(call.say, lot, admission.unit(call.places[1])));
}

Response list_entries(Call& call) {
    const auto lot = find_lot(call.store, call.places[0]);
    return answer_page(call, "entries", lot.entries(),
                       [&](const auto& entry) { return entry_row(call.say, lot, *entry); });
}

Response history(Call& call) {
    auto found = history_of(call.store, call.catalog(), filter_in(call.fields));
    const json totals{{"lots", found.lots.size()}, {"shipments", found.shipments.size()}};
    const auto keep_latest = [limit =
                                  call.fields.whole_number("limit", 1, most_rows).value_or(usual_rows)](auto& rows) {
        rows.erase(rows.begin(), rows.end() - std::min<std::ptrdiff_t>(limit, std::ssize(rows)));
    };
    keep_latest(found.lots);
    keep_latest(found.shipments);
    auto out = history_json(call.store, found);
    out["totals"] = totals;
    if (found.serial) {
        // Those are paths on the station's disk; a client fetches pictures by the names in each test.
        for (auto& unit : out["units"]) {
            unit.erase("pictures");
        }
    }
    return call.answer(out);
}

Response show_scorecard(Call& call) {
    const auto review = review_of(call.store, call.catalog(), filter_in(call.fields));
    auto out = reports::scorecard_json(review);
    for (std::size_t index = 0; const auto& bar : review.card.pareto) {
        out["pareto"][index++]["title"] = item_title(call.say, review.standards.at(bar.module), bar.item);
    }
    for (std::size_t index = 0; const auto& [major, minor] : review.switching) {
        out["suppliers"][index++].update(
            {{"major", switching_view(call.say, major)}, {"minor", switching_view(call.say, minor)}});
    }
    return call.answer(out);
}

Response audit(Call& call) {
    return call.answer(audit_json(verify(call.store.path(), call.fields.maybe("head"))));
}

}  // namespace

Routes lookup_routes() {
    return {
        {"GET", "/lots", with_filter({"state", "offset", "limit"}), list_lots},
        {"GET", "/lots/{}", {}, show_lot},
        {"GET", "/lots/{}/units", {"failed", "offset", "limit"}, list_units},
        {"GET", "/lots/{}/units/{}", {}, show_unit},
        {"GET", "/lots/{}/entries", {"offset", "limit"}, list_entries},
        {"GET",
         "/lots/{}/draw",
         {},
         [](Call& call) { return call.answer(draw_json(find_lot(call.store, call.places[0]))); }},
        {"GET", "/history", with_filter({"limit"}), history},
        {"GET", "/scorecard", with_filter({}), show_scorecard},
        {"GET", "/audit", {"head"}, audit},
    };
}

}  // namespace lcdqc::console
