#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "inspection/sampling/risk.hpp"
#include "reports/content/lot_json.hpp"
#include "reports/content/wording.hpp"
#include "station/cli/desk.hpp"
#include "station/cli/lot_text.hpp"
#include "station/cli/verbs.hpp"
#include "station/workflows/switching.hpp"

namespace lcdqc {
namespace {

using namespace sampling;
using nlohmann::json;

// The datasheets'.
constexpr double major_aql = 0.40;
constexpr double minor_aql = 0.65;

/// Adds the operating characteristic to the plan's JSON, and returns it as text.
std::string add_curve(json& document, const Plan& plan, double aql) {
    reports::Table table{{{"Defective, %"}, {"Lots accepted, %"}}};
    for (const auto& [percent, share] : risk_of(plan, aql).curve) {
        document["curve"].push_back({{"defective_percent", percent}, {"accepted_percent", 100 * share}});
        table.rows.push_back({reports::decimal(percent, 3), reports::decimal(100 * share, 1)});
    }
    return fmt::format("\nAt AQL {}:\n{}", aql_text(aql), table_text(table));
}

Exit plan(const Invocation& call) {
    const auto severity = parse_name<Severity>(call.maybe("--severity").value_or("normal"), "--severity");
    if (call.has("--table")) {
        call.answer({{"table", master_table(severity)}}, master_table(severity));
        return Exit::done;
    }
    if (!call.has("--lot-size")) {
        throw std::invalid_argument("--lot-size is required; see --help");
    }
    const int size = call.whole_number("--lot-size", 1, max_lot_size);
    const auto level = parse_level(call.maybe("--level").value_or("II"));
    std::vector<std::pair<std::string, double>> classes{{"major", major_aql}, {"minor", minor_aql}};
    if (call.has("--aql")) {
        classes = {{"any", call.number("--aql", aqls.front(), aqls.back())}};
    }
    json document;
    std::string curves;
    reports::Table table{{{"Class"}, {"AQL"}, {"n"}, {"Ac"}, {"Re"}, {"Maker's risk"}, {"Buyer's risk"}}};
    for (const auto& [name, aql] : classes) {
        auto drawn = single_plan(size, level, severity, aql);
        drawn = call.has("--zero-acceptance") ? zero_acceptance(drawn) : drawn;
        auto& own = (call.has("--aql") ? document : document[name]) = reports::plan_json(drawn, aql, severity);
        curves += call.has("--curve") ? add_curve(own, drawn, aql) : "";
        const auto risk = risk_of(drawn, aql);
        table.rows.push_back({name, aql_text(aql), drawn.n, drawn.ac, drawn.re,
                              fmt::format("{:.1f} % rejected at the AQL", 100 * risk.makers_share),
                              fmt::format("10 % accepted at {:.2f} % defective", risk.limiting_percent)});
    }
    call.answer(document, fmt::format("Lot of {}, level {}, {} inspection: code letter {}\n{}{}", size, name_of(level),
                                      name_of(severity), code_letter(size, level), table_text(table), curves));
    return Exit::done;
}

Exit terms(const Invocation& call) {
    const auto catalog = call.catalog();
    const auto& model = catalog.module(call.text("MODULE")).value.model;
    const auto chosen = terms_named(call);
    Desk desk(call);
    if (chosen.any() || call.has("--reset")) {
        desk.founding([&](auto& session) { return set_terms(session, catalog, model, chosen, call.has("--reset")); });
    }
    const auto [level, major, minor, zero] = workflows::terms_for(desk.store, catalog, model);
    desk.answer({{"module", model},
                 {"level", name_of(*level)},
                 {"major_aql", *major},
                 {"minor_aql", *minor},
                 {"zero_acceptance", *zero}},
                fmt::format("{}: level {}, major AQL {}, minor AQL {}{}", model, name_of(*level), aql_text(*major),
                            aql_text(*minor), *zero ? ", zero acceptance" : ""));
    return Exit::done;
}

Exit show_standing(const Invocation& call, const Desk& desk) {
    const auto catalog = call.catalog();
    const auto& model = catalog.module(call.text("--module")).value.model;
    const auto supplier = tidy(call.maybe("--supplier").value_or(""));
    const auto standing = workflows::standing_of(desk.store, supplier, model);
    const auto part = workflows::terms_for(desk.store, catalog, model);
    json document{{"supplier", supplier}, {"module", model}};
    std::string text;
    for (const auto level : {Level::major, Level::minor}) {
        const auto& switching = standing.of(level);
        const auto objection = switching.objection(Order::reduce, part.aql(level), false);
        auto& own = document[std::string(name_of(level))] = reports::switching_json(switching);
        own.update({{"may_reduce", objection.empty()}, {"why_not_reduced", objection}});
        text += fmt::format("{}: {}, since {}\n", name_of(level),
                            switching.discontinued() ? "discontinued" : name_of(switching.severity()),
                            reports::grounds_text({}, switching.grounds()));
        if (switching.severity() == Severity::normal) {
            text += objection.empty() ? "  It qualifies for reduced inspection, if a supervisor approves\n"
                                      : "  Not reduced: " + objection + "\n";
        }
    }
    desk.answer(document, text);
    return Exit::done;
}

template <Order order>
Exit give_order(const Invocation& call) {
    const auto level = level_named(key_of(call.maybe("--class").value_or("")));
    if (call.has("--class") && !level) {
        throw std::invalid_argument(fmt::format("--class must be major or minor, not \"{}\"", call.text("--class")));
    }
    Desk desk(call);
    order_switch(desk.session(), call.catalog(),
                 {call.maybe("--supplier").value_or(""), call.text("--module"), level, order, call.has("--waive-limit"),
                  call.text("--reason")});
    return show_standing(call, desk);
}

}  // namespace

Commands plan_commands() {
    const takes::Arguments pair{{"--module", Given::once, "The model"}, {"--supplier", Given::maybe, "The supplier"}};
    auto ordering = pair;
    ordering.insert(ordering.end(),
                    {{"--class", Given::maybe, "major or minor; else each that the rules allow"}, takes::reason});
    auto reducing = ordering;
    reducing.push_back({"--waive-limit", Given::flag, "Buyer and maker have agreed to drop the limit number"});
    return {
        {"plan",
         "Look up a sampling plan",
         {{"--lot-size", Given::maybe, "How many units the lot has"},
          {"--level", Given::maybe, "S-1 to S-4, I, II or III; else II"},
          {"--severity", Given::maybe, "normal, tightened or reduced; else normal"},
          {"--aql", Given::maybe, "One of the tables' AQLs; else 0.40 for major and 0.65 for minor"},
          {"--zero-acceptance", Given::flag, "The same sample with Ac 0"},
          {"--curve", Given::flag, "Add the operating characteristic"},
          {"--table", Given::flag, "Print the severity's whole master table instead"}},
         plan},
        {"terms", "Show or set a part's own level and AQLs",
         takes::with_terms(
             {{"MODULE", Given::once, "The model"}, {"--reset", Given::flag, "Go back to its standard's"}}),
         terms},
        {"switching", "Normal, tightened or reduced inspection of a supplier"},
        {"switching show", "Say which severity applies, and why", pair,
         [](const Invocation& call) { return show_standing(call, Desk(call)); }},
        {"switching reduce", "Approve reduced inspection (supervisor)", reducing, give_order<Order::reduce>},
        {"switching restore", "Go back from reduced to normal (supervisor)", ordering, give_order<Order::restore>},
        {"switching tighten", "Go to tightened at once (supervisor)", ordering, give_order<Order::tighten>},
        {"switching resume", "Resume discontinued inspection, on tightened (supervisor)", ordering,
         give_order<Order::resume>},
    };
}

}  // namespace lcdqc
