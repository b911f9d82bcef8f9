#include "station/console/route.hpp"

#include "reports/content/check_content.hpp"
#include "station/console/views.hpp"
#include "station/workflows/shift_check.hpp"

namespace lcdqc::console {

Response Call::answer(nlohmann::json document, Status status) const {
    document["simulated"] = store.simulated();
    return json_response(status, document);
}

Response Call::answer_lot(const lots::Lot& lot, Status status) const {
    auto document = lot_view(say, lot);
    document["check"] = reports::standing_json(workflows::check_standing(store, lot.terms().module), say);
    return answer(std::move(document), status);
}

const Routes& all_routes() {
    static const auto all = [] {
        Routes routes;
        for (const auto& group : {session_routes(), bench_routes(), photograph_routes(), lookup_routes(),
                                  change_routes(), check_routes(), document_routes()}) {
            routes.insert(routes.end(), group.begin(), group.end());
        }
        return routes;
    }();
    return all;
}

std::vector<std::string> with_filter(std::vector<std::string> fields) {
    fields.insert(fields.end(), {"lot", "serial", "module", "supplier", "customer", "from", "to"});
    return fields;
}

workflows::Filter filter_in(const Fields& fields) {
    return {fields.maybe("lot"),      fields.maybe("serial"), fields.maybe("module"), fields.maybe("supplier"),
            fields.maybe("customer"), fields.maybe("from"),   fields.maybe("to")};
}

lots::Occasion occasion_in(const Fields& fields) {
    return parse_name<lots::Occasion>(fields.maybe("occasion").value_or("first"), "the occasion");
}

workflows::UnitRequest unit_in(const Fields& fields, const lots::Lot& lot) {
    if (fields.has("serial") == fields.flag("unlabelled")) {
        throw std::invalid_argument("give either a serial or \"unlabelled\"");
    }
    return {lot.id(), fields.maybe("serial"), occasion_in(fields)};
}

std::string last_test_as_expected(const Call& call, const lots::Lot& lot) {
    const auto last = lot.last<lots::UnitTest>();
    auto id = last ? last.entry->id : "none";
    if (call.fields.maybe("after").value_or(id) != id) {
        throw Refusal(Status::conflict, "another unit has been tested meanwhile; look at its verdict first");
    }
    return id;
}

std::string model_in(const Call& call) {
    return call.catalog().module(call.fields.text("module")).value.model;
}

}  // namespace lcdqc::console
