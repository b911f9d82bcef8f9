#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "reports/content/entry_text.hpp"
#include "reports/content/lot_json.hpp"
#include "station/cli/desk.hpp"
#include "station/cli/lot_text.hpp"
#include "station/cli/verbs.hpp"
#include "station/workflows/deciding.hpp"
#include "station/workflows/opening.hpp"
#include "station/workflows/sample_draw.hpp"
#include "station/workflows/upkeep.hpp"

namespace lcdqc {
namespace {

using namespace workflows;
using nlohmann::json;

Exit open(const Invocation& call) {
    const OpenRequest request{.lot = call.text("LOT"),
                              .module = call.text("--module"),
                              .size = call.whole_number("--size", 1, sampling::max_lot_size),
                              .supplier = call.maybe("--supplier").value_or(""),
                              .order = call.maybe("--order").value_or(""),
                              .date = call.maybe("--date"),
                              .production = call.has("--production"),
                              .terms = terms_named(call),
                              .resubmits = call.maybe("--resubmits"),
                              .golden = golden_named(call)};
    const auto catalog = call.catalog();
    Desk desk(call);
    desk.answer(desk.founding([&](Session& session) { return open_lot(session, catalog, request); }));
    return Exit::done;
}

Exit close(const Invocation& call) {
    Desk desk(call);
    const auto lot = close_lot(desk.session(), call.text("LOT"));
    desk.answer(lot);
    prune_after_closing(desk.session());
    return lot.state() == lots::State::accepted ? Exit::done : Exit::no;
}

Exit show(const Invocation& call) {
    const Desk desk(call);
    desk.answer(find_lot(desk.store, call.text("LOT")));
    return Exit::done;
}

Exit answer_lots(const Desk& desk, const std::vector<lots::Lot>& found) {
    auto list = json::array();
    for (const auto& lot : found) {
        list.push_back(reports::lot_json(lot));
    }
    desk.answer({{"lots", list}}, lots_text(found));
    return Exit::done;
}

Exit list(const Invocation& call) {
    const Desk desk(call);
    const auto state =
        call.has("--state") ? std::optional(parse_name<lots::State>(call.text("--state"), "--state")) : std::nullopt;
    auto found = history_of(desk.store, call.catalog(), {.with_void = state.has_value()}).lots;
    std::erase_if(found, [&](const lots::Lot& lot) { return state && lot.state() != state; });
    return answer_lots(desk, found);
}

Exit import(const Invocation& call) {
    const auto sheet = sheet_named(call, "SHEET");
    const auto catalog = call.catalog();
    Desk desk(call);
    return answer_lots(desk,
                       desk.founding([&](Session& session) { return import_past_lots(session, catalog, sheet); }));
}

Exit log(const Invocation& call) {
    const Desk desk(call);
    const auto lot = find_lot(desk.store, call.text("LOT"));
    json document{{"lot", lot.name()}};
    reports::Table table{{{"Entry"}, {"When"}, {"Who"}, {"What"}}};
    for (const auto& entry : lot.entries()) {
        document["entries"].push_back(reports::entry_json(lot, *entry));
        table.rows.push_back({entry->id, lots::local_text(entry->at), entry->by, reports::entry_text({}, lot, *entry)});
    }
    desk.answer(document, table_text(table));
    return Exit::done;
}

Exit draw(const Invocation& call) {
    const Desk desk(call);
    const auto document = draw_json(find_lot(desk.store, call.text("LOT")));
    reports::Table table{{{"No."}, {"Unit"}}};
    if (document["draw"].front().contains("carton")) {
        table.columns.insert(table.columns.end(), {{"Carton"}, {"Tray"}, {"Place"}});
    }
    for (const auto& entry : document["draw"]) {
        auto& row = table.rows.emplace_back();
        for (const auto* key : {"number", "unit", "carton", "tray", "place"}) {
            if (entry.contains(key)) {
                row.emplace_back(entry[key].get<int>());
            }
        }
    }
    desk.answer(document, table_text(table));
    return Exit::done;
}

}  // namespace

Commands lot_commands() {
    return {
        {"lot", "Open, inspect, decide and look up lots"},
        {"lot open", "Open a lot, and draw its plan at the severity in force",
         takes::with_terms({takes::lot,
                            {"--module", Given::once, "The model"},
                            {"--size", Given::once, "How many units it has"},
                            {"--supplier", Given::maybe, "Who made it"},
                            {"--order", Given::maybe, "The purchase order"},
                            takes::date,
                            {"--golden", Given::maybe, "The golden file, of which the lot keeps a copy"},
                            {"--production", Given::flag, "Test every unit instead of a sample"},
                            {"--resubmits", Given::maybe, "The rejected lot that this one replaces"}}),
         open},
        {"lot draw", "Say which units to take, by carton, tray and place", {takes::lot}, draw},
        {"lot close", "Decide the lot", {takes::lot}, close},
        {"lot show", "Show one lot", {takes::lot}, show},
        {"lot list",
         "List the lots",
         {{"--state", Given::maybe, "Only open, accepted, rejected, hold, released or void"}},
         list},
        {"lot log", "List every entry of a lot, with its id", {takes::lot}, log},
        {"lot import", "Take past lots from a sheet", {{"SHEET", Given::once, "CSV or XLSX"}, takes::encoding}, import},
    };
}

}  // namespace lcdqc
