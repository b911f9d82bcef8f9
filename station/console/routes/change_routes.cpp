#include <fmt/format.h>

#include "station/console/route.hpp"
#include "station/console/views.hpp"
#include "station/workflows/by_eye.hpp"
#include "station/workflows/deciding.hpp"
#include "station/workflows/opening.hpp"
#include "station/workflows/shipping.hpp"
#include "station/workflows/switching.hpp"
#include "station/workflows/upkeep.hpp"

namespace lcdqc::console {
namespace {

using namespace workflows;

Terms terms_in(const Fields& fields) {
    const auto level = fields.maybe("level");
    return {level ? std::optional(sampling::parse_level(*level)) : std::nullopt,
            fields.number("major_aql", sampling::aqls.front(), sampling::aqls.back()),
            fields.number("minor_aql", sampling::aqls.front(), sampling::aqls.back()),
            fields.flag("zero_acceptance") ? std::optional(true) : std::nullopt};
}

Sight sight_in(const Fields& fields) {
    return {fields.texts("failed_items"), fields.maybe("note").value_or("")};
}

reports::SheetFile sheet_in(const Call& call) {
    return {call.fields.maybe("name").value_or("the sheet"), call.request.body,
            call.fields.maybe("encoding").value_or("")};
}

Response open(Call& call) {
    const auto& fields = call.fields;
    const OpenRequest request{.lot = fields.text("lot"),
                              .module = fields.text("module"),
                              .size = Fields::needed(fields.whole_number("size", 1, sampling::max_lot_size), "size"),
                              .supplier = fields.maybe("supplier").value_or(""),
                              .order = fields.maybe("order").value_or(""),
                              .date = fields.maybe("date"),
                              .production = fields.flag("production"),
                              .terms = terms_in(fields),
                              .resubmits = fields.maybe("resubmits")};
    return call.answer_lot(open_lot(*call.session, call.catalog(), request), Status::created);
}

Response close(Call& call) {
    const auto lot = close_lot(*call.session, call.places[0]);
    prune_after_closing(*call.session);
    return call.answer_lot(lot);
}

Response rule(Call& call) {
    const auto act = parse_name<lots::Act>(call.fields.text("act"), "the act");
    return call.answer_lot(rule_on_lot(*call.session, call.places[0], act, call.fields.text("reason")));
}

Response record_result(Call& call) {
    const auto& fields = call.fields;
    return call.answer_lot(
        record_unit(*call.session, call.places[0], fields.text("serial"), sight_in(fields), occasion_in(fields)));
}

Response upload_sheet(Call& call) {
    return call.answer_lot(record_sheet(*call.session, call.places[0], sheet_in(call), occasion_in(call.fields)));
}

Response upload_packing_list(Call& call) {
    return call.answer_lot(record_packing_list(*call.session, call.places[0], sheet_in(call)));
}

Response checklist(Call& call) {
    return call.answer_lot(
        record_checklist(*call.session, call.places[0], call.fields.texts("serials"), sight_in(call.fields)));
}

Response confirm(Call& call) {
    return call.answer_lot(confirm_marginal(*call.session, call.places[0], call.fields.text("serial")));
}

Response override_unit(Call& call) {
    const auto& fields = call.fields;
    if (int{fields.flag("pass")} + int{fields.has("item")} + int{fields.flag("take_retest")} != 1) {
        throw std::invalid_argument(R"(give one of "pass", "item" and "take_retest")");
    }
    return call.answer_lot(
        override_verdict(*call.session, {call.places[0], fields.text("serial"), fields.flag("take_retest"),
                                         fields.maybe("item"), fields.text("reason")}));
}

Response repair(Call& call) {
    return call.answer_lot(
        record_repair(*call.session, call.places[0], call.fields.text("serial"), call.fields.text("note")));
}

Response room(Call& call) {
    constexpr double most_lux = 200'000;
    const auto& fields = call.fields;
    const lots::Room readings{fields.number("temperature_c", -50, 100), fields.number("humidity_percent", 0, 100),
                              fields.number("appearance_lux", 0, most_lux),
                              fields.number("electrical_lux", 0, most_lux)};
    return call.answer_lot(record_room(*call.session, call.places[0], readings));
}

Response void_one(Call& call) {
    return call.answer_lot(
        void_entry(*call.session, call.places[0], call.fields.text("entry"), call.fields.text("reason")));
}

Response renew_golden(Call& call) {
    require(*call.session, Need::supervise);
    const auto model = find_lot(call.store, call.places[0]).terms().module;
    const auto golden = station_golden(call.store, model);
    if (!golden) {
        throw NotFound(fmt::format("the station has no golden sample of {}", model));
    }
    return call.answer_lot(
        replace_golden(*call.session, call.places[0], golden_text_of(call.store, *golden), call.fields.text("reason")));
}

Response ship_some(Call& call) {
    const auto& fields = call.fields;
    const ShipRequest request{.lot = call.places[0],
                              .customer = fields.text("customer"),
                              .order = fields.maybe("order").value_or(""),
                              .date = fields.maybe("date"),
                              .quantity = fields.whole_number("quantity", 1, sampling::max_lot_size),
                              .serials = fields.texts("serials")};
    return call.answer_lot(ship(*call.session, request), Status::created);
}

Response hand_lot_over(Call& call) {
    const auto handed = hand_over(*call.session, call.station.options.plant.value_or(""), call.places[0],
                                  call.fields.text("to"), call.fields.maybe("note").value_or(""));
    return call.answer_lot(handed.lot);
}

Response order_a_switch(Call& call) {
    const auto& fields = call.fields;
    const auto standing = order_switch(*call.session, call.catalog(),
                                       {.supplier = fields.maybe("supplier").value_or(""),
                                        .module = fields.text("module"),
                                        .order = parse_name<sampling::Order>(fields.text("order"), "the order"),
                                        .reason = fields.text("reason")});
    return call.answer(
        {{"major", switching_view(call.say, standing.major)}, {"minor", switching_view(call.say, standing.minor)}});
}

}  // namespace

Routes change_routes() {
    return {
        {"POST",
         "/lots",
         {"lot", "module", "size", "supplier", "order", "date", "production", "resubmits", "level", "major_aql",
          "minor_aql", "zero_acceptance"},
         open},
        {"POST", "/lots/{}/close", {}, close},
        {"POST", "/lots/{}/rulings", {"act", "reason"}, rule},
        {"POST", "/lots/{}/results", {"serial", "failed_items", "note", "occasion"}, record_result},
        {"POST", "/lots/{}/sheet", {"name", "encoding", "occasion"}, upload_sheet, Takes::upload},
        {"POST", "/lots/{}/packing-list", {"name", "encoding"}, upload_packing_list, Takes::upload},
        {"POST", "/lots/{}/checklist", {"serials", "failed_items", "note"}, checklist},
        {"POST", "/lots/{}/confirmations", {"serial"}, confirm},
        {"POST", "/lots/{}/overrides", {"serial", "pass", "item", "take_retest", "reason"}, override_unit},
        {"POST", "/lots/{}/repairs", {"serial", "note"}, repair},
        {"POST", "/lots/{}/room", {"temperature_c", "humidity_percent", "appearance_lux", "electrical_lux"}, room},
        {"POST", "/lots/{}/voidings", {"entry", "reason"}, void_one},
        {"POST", "/lots/{}/golden", {"reason"}, renew_golden},
        {"POST", "/lots/{}/shipments", {"customer", "quantity", "serials", "order", "date"}, ship_some},
        {"POST", "/lots/{}/hand-over", {"to", "note"}, hand_lot_over},
        {"POST", "/switching", {"supplier", "module", "order", "reason"}, order_a_switch},
    };
}

}  // namespace lcdqc::console
