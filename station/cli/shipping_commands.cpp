#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "reports/content/entry_text.hpp"
#include "reports/content/lot_json.hpp"
#include "reports/sheets/lot_sheets.hpp"
#include "station/cli/desk.hpp"
#include "station/cli/lot_text.hpp"
#include "station/cli/verbs.hpp"

namespace lcdqc {
namespace {

using namespace workflows;
using nlohmann::json;

Exit ship_units(const Invocation& call) {
    ShipRequest request{.lot = call.text("LOT"),
                        .customer = call.text("--customer"),
                        .order = call.maybe("--order").value_or(""),
                        .date = call.maybe("--date"),
                        .serials = call.all("--serial")};
    if (call.has("--quantity")) {
        request.quantity = call.whole_number("--quantity", 1, sampling::max_lot_size);
    }
    if (call.has("--serials")) {
        std::ranges::move(reports::read_serials(sheet_named(call, "--serials")), std::back_inserter(request.serials));
    }
    Desk desk(call);
    const auto lot = ship(desk.session(), request);
    const auto shipment = lot.last<lots::Shipment>();
    auto document = reports::shipment_json(lot, shipment);
    const int left = document["left"] = reports::stocked_lot_json(lot).at("left");
    desk.answer(document, fmt::format("{}, under warranty until {}. {} left.",
                                      reports::entry_text({}, lot, *shipment.entry), shipment->warranty_end, left));
    return Exit::done;
}

std::string return_text(const json& returned) {
    return fmt::format("{} came back from {} on {}, {} (until {})\n", returned.value("serial", ""),
                       returned.value("customer", ""), returned.value("date", ""),
                       returned.at("under_warranty") ? "under warranty" : "out of warranty",
                       returned.value("warranty_end", ""));
}

Exit return_unit(const Invocation& call) {
    Desk desk(call);
    const auto lot = take_return(desk.session(), {call.text("SERIAL"), call.maybe("--shipment"), call.maybe("--date"),
                                                  call.maybe("--note").value_or("")});
    const auto document = reports::return_json(lot, lot.last<lots::Return>());
    desk.answer(document, return_text(document));
    return Exit::done;
}

std::string units_text(const json& units) {
    std::string text;
    for (const auto& unit : units) {
        text += fmt::format("\nUnit {} of lot {}:\n", unit.value("number", 0), unit.value("lot", ""));
        for (const auto& test : unit.at("tests")) {
            text += fmt::format("  {}  {}  {}\n", lots::local_text(lots::from_utc_text(test.at("at"))),
                                test.value("by", ""), test.value("text", ""));
        }
        text += fmt::format("  Counted as {}; now {}\n", unit.value("verdict", ""), unit.value("standing", ""));
        for (const std::string picture : unit.at("pictures")) {
            text += "  " + picture + "\n";
        }
    }
    return text;
}

Exit history(const Invocation& call) {
    const Desk desk(call);
    const auto found = history_of(desk.store, call.catalog(), filter_named(call));
    const auto document = history_json(desk.store, found);
    auto text = lots_text(found.lots) + units_text(document.value("units", json::array()));
    reports::Table table{{{"Shipment"}, {"Date"}, {"Customer"}, {"Quantity"}, {"Warranty"}, {""}}};
    for (const auto& one : document.at("shipments")) {
        table.rows.push_back({one.value("shipment", ""), one.value("date", ""), one.value("customer", ""),
                              one.value("quantity", 0),
                              (one.at("under_warranty") ? "until " : "ended ") + one.value("warranty_end", ""),
                              one.at("certain") ? "" : "possibly: it went by quantity"});
    }
    text += table.rows.empty() ? "" : "\n" + table_text(table);
    for (const auto& returned : document.at("returns")) {
        text += return_text(returned);
    }
    desk.answer(document, text);
    return Exit::done;
}

}  // namespace

Commands shipping_commands() {
    return {
        {"ship",
         "Ship units of an accepted or released lot",
         {takes::lot,
          {"--customer", Given::once, "Who receives them"},
          {"--quantity", Given::maybe, "How many"},
          {"--serial", Given::any_number, "Or which ones"},
          {"--serials", Given::maybe, "Or a sheet of their serials"},
          {"--order", Given::maybe, "The customer's order"},
          takes::date,
          takes::encoding},
         ship_units},
        {"return",
         "Record a unit that came back, and say whether it is under warranty",
         {{"SERIAL", Given::once, "The unit"},
          {"--shipment", Given::maybe, "Such as L-1/2, if the serial does not tell"},
          takes::date,
          takes::note},
         return_unit},
        {"history", "Trace lots, units and shipments",
         takes::with_filter({{"--lot", Given::maybe, "One lot"},
                             {"--serial", Given::maybe, "One unit"},
                             {"--customer", Given::maybe, "One customer"}}),
         history},
    };
}

}  // namespace lcdqc
