#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "reports/content/lot_json.hpp"
#include "station/cli/desk.hpp"
#include "station/cli/lot_text.hpp"
#include "station/cli/verbs.hpp"

namespace lcdqc {
namespace {

using namespace workflows;

template <std::string (*render)(const db::Store&, const std::string&, const Style&)>
Exit write(const Invocation& call) {
    const Output output(call);
    const Desk desk(call);
    const auto bytes = render(desk.store, call.has("LOT") ? call.text("LOT") : call.text("SHIPMENT"), output.style);
    desk.answer({{"file", output.file.string()}}, output.deliver(bytes));
    return Exit::done;
}

Exit score(const Invocation& call) {
    const Desk desk(call);
    const auto catalog = call.catalog();
    const auto filter = filter_named(call);
    const auto review = review_of(desk.store, catalog, filter);
    auto document = reports::scorecard_json(review);
    std::string text;
    if (call.has("--out")) {
        const Output output(call);
        document["file"] = output.file.string();
        text = output.deliver(scorecard(desk.store, catalog, filter, output.style));
    } else if (call.has("--print") || call.has("--printer")) {
        throw std::invalid_argument("printing needs --out FILE.pdf");
    } else {
        for (const auto& section : reports::scorecard_report(review, {}).sections) {
            if (const auto* table = std::get_if<reports::Table>(&section.body)) {
                text += (text.empty() ? "" : "\n") + table_text(*table);
            }
        }
    }
    desk.answer(document, text);
    return Exit::done;
}

}  // namespace

Commands report_commands() {
    const Argument out{"--out", Given::once, "A .pdf, .xlsx, .csv or .json file"};
    return {
        {"report", "Write a lot's report", takes::with_style({takes::lot, out}), write<lot_report>},
        {"certificate", "Write a shipment's certificate of conformance",
         takes::with_style({{"SHIPMENT", Given::once, "Such as L-1/2"}, out}), write<certificate>},
        {"scorecard", "Score suppliers, with a Pareto chart of defects and a p-chart over lots",
         takes::with_style(takes::with_filter({{out.name, Given::maybe, out.help}})), score},
    };
}

}  // namespace lcdqc
