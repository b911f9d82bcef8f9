#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "inspection/lots/checklist.hpp"
#include "station/cli/desk.hpp"
#include "station/cli/lot_text.hpp"
#include "station/cli/verbs.hpp"
#include "station/workflows/by_eye.hpp"

namespace lcdqc {
namespace {

using namespace workflows;

Exit record(const Invocation& call) {
    const auto sheet = sheet_named(call, "SHEET");
    Desk desk(call);
    desk.answer(record_sheet(desk.session(), call.text("LOT"), sheet,
                             call.has("--retest") ? lots::Occasion::retest : lots::Occasion::first));
    return Exit::done;
}

Exit show_checklist(const Desk& desk, const lots::Lot& lot) {
    nlohmann::json document{{"lot", lot.name()}};
    reports::Table table{{{"Item"}, {"Class"}, {"Look at"}}};
    for (const auto& [item, title, title_zh, level] : lots::checklist_of(standard_of(lot))) {
        document["checklist"].push_back(
            {{"item", item}, {"title", title}, {"title_zh", title_zh}, {"level", name_of(level)}});
        table.rows.push_back({item, std::string(name_of(level)), title});
    }
    desk.answer(document, table_text(table));
    return Exit::done;
}

Exit checklist(const Invocation& call) {
    Desk desk(call);
    if (!call.has("--pass") && !call.has("--fail") && !call.has("--serial")) {
        return show_checklist(desk, find_lot(desk.store, call.text("LOT")));
    }
    if (call.has("--pass") == call.has("--fail")) {
        throw std::invalid_argument("give either --pass or --fail ITEM");
    }
    desk.acknowledge(record_checklist(desk.session(), call.text("LOT"), call.all("--serial"),
                                      {call.all("--fail"), call.maybe("--note").value_or("")}));
    return call.has("--fail") ? Exit::no : Exit::done;
}

Exit confirm(const Invocation& call) {
    Desk desk(call);
    desk.acknowledge(confirm_marginal(desk.session(), call.text("LOT"), call.text("--serial")));
    return Exit::done;
}

Exit repair(const Invocation& call) {
    Desk desk(call);
    desk.acknowledge(record_repair(desk.session(), call.text("LOT"), call.text("--serial"), call.text("--note")));
    return Exit::done;
}

Exit room(const Invocation& call) {
    constexpr double max_lux = 200'000;
    const auto reading = [&](const char* name, double least, double most) {
        return call.has(name) ? std::optional(call.number(name, least, most)) : std::nullopt;
    };
    const lots::Room readings{reading("--temperature", -40, 60), reading("--humidity", 0, 100),
                              reading("--appearance-lux", 0, max_lux), reading("--electrical-lux", 0, max_lux)};
    Desk desk(call);
    const auto lot = record_room(desk.session(), call.text("LOT"), readings);
    for (const auto& condition : lots::room_conditions(module_of(lot).glass.backlight != Backlight::none)) {
        if (const auto value = readings.*condition.reading; value && !condition.allows(*value)) {
            fmt::print(stderr, "lcdqc: {} is out of range at {:g} {}; the report will say so\n",
                       key_of(condition.title), *value, condition.unit);
        }
    }
    desk.acknowledge(lot);
    return Exit::done;
}

Exit packing_list(const Invocation& call) {
    const auto sheet = sheet_named(call, "SHEET");
    Desk desk(call);
    desk.acknowledge(record_packing_list(desk.session(), call.text("LOT"), sheet));
    return Exit::done;
}

}  // namespace

Commands by_eye_commands() {
    const Argument sheet{"SHEET", Given::once, "CSV or XLSX"};
    return {
        {"lot record",
         "Take results judged by eye from a sheet, all rows or none",
         {takes::lot, sheet, takes::encoding, {"--retest", Given::flag, "These units have been tested before"}},
         record},
        {"lot checklist",
         "Show the by-eye checklist, or record it",
         {takes::lot,
          {"--serial", Given::any_number, "The units checked; else all that are waiting"},
          {"--pass", Given::flag, "They pass every row"},
          {"--fail", Given::any_number, "The items that they fail"},
          takes::note},
         checklist},
        {"lot confirm", "Agree with the camera on a unit's marginal findings", {takes::lot, takes::serial}, confirm},
        {"lot repair",
         "Record the repair of a production unit",
         {takes::lot, takes::serial, {"--note", Given::once, "What was done"}},
         repair},
        {"lot room",
         "Record the room's conditions",
         {takes::lot,
          {"--temperature", Given::maybe, "In °C"},
          {"--humidity", Given::maybe, "In %RH"},
          {"--appearance-lux", Given::maybe, "The light that appearance is judged in"},
          {"--electrical-lux", Given::maybe, "The light during electrical tests"}},
         room},
        {"lot packing-list", "Take the lot's serials from a sheet", {takes::lot, sheet, takes::encoding}, packing_list},
    };
}

}  // namespace lcdqc
