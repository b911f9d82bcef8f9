#include "station/cli/desk.hpp"
#include "station/cli/verbs.hpp"
#include "station/workflows/deciding.hpp"
#include "station/workflows/golden_copy.hpp"

namespace lcdqc {
namespace {

using namespace workflows;
using lots::Act;

template <Act act>
Exit rule(const Invocation& call) {
    Desk desk(call);
    desk.answer(rule_on_lot(desk.session(), call.text("LOT"), act, call.text("--reason")));
    return Exit::done;
}

Exit override_unit(const Invocation& call) {
    if (int{call.has("--pass")} + int{call.has("--fail")} + int{call.has("--retest")} != 1) {
        throw std::invalid_argument("give one of --pass, --fail ITEM and --retest");
    }
    Desk desk(call);
    desk.acknowledge(override_verdict(desk.session(), {call.text("LOT"), call.text("--serial"), call.has("--retest"),
                                                       call.maybe("--fail"), call.text("--reason")}));
    return Exit::done;
}

Exit strike_out(const Invocation& call) {
    if (call.has("--entry") == call.has("--whole")) {
        throw std::invalid_argument("give either --entry ID, from `lcdqc lot log`, or --whole");
    }
    if (call.has("--whole")) {
        return rule<Act::cancel>(call);
    }
    Desk desk(call);
    desk.acknowledge(void_entry(desk.session(), call.text("LOT"), call.text("--entry"), call.text("--reason")));
    return Exit::done;
}

Exit golden(const Invocation& call) {
    const auto text = golden_named(call, "FILE");
    Desk desk(call);
    desk.acknowledge(replace_golden(desk.session(), call.text("LOT"), *text, call.text("--reason")));
    return Exit::done;
}

}  // namespace

Commands supervisor_commands() {
    const takes::Arguments ruling{takes::lot, takes::reason};
    return {
        {"lot hold", "Stop an accepted or released lot from shipping (supervisor)", ruling, rule<Act::hold>},
        {"lot release", "Let a held lot ship, or a rejected one on concession (supervisor)", ruling,
         rule<Act::release>},
        {"lot reject", "Reject a held lot (supervisor)", ruling, rule<Act::reject>},
        {"lot reopen", "Take back the decision on a lot that has not shipped (supervisor)", ruling, rule<Act::reopen>},
        {"lot override",
         "Overrule one unit's verdict (supervisor)",
         {takes::lot,
          takes::serial,
          {"--pass", Given::flag, "It passes"},
          {"--fail", Given::maybe, "It fails, for this item"},
          {"--retest", Given::flag, "Its latest retest counts"},
          takes::reason},
         override_unit},
        {"lot void",
         "Strike out a mistaken entry, or a whole lot (supervisor)",
         {takes::lot,
          {"--entry", Given::maybe, "The entry's id"},
          {"--whole", Given::flag, "The lot itself; its name is free again"},
          takes::reason},
         strike_out},
        {"lot golden",
         "Replace a lot's golden sample (supervisor)",
         {takes::lot, {"FILE", Given::once, "The golden file"}, takes::reason},
         golden},
    };
}

}  // namespace lcdqc
