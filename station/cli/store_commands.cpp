#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "db/backup.hpp"
#include "station/cli/desk.hpp"
#include "station/cli/lot_text.hpp"
#include "station/cli/progress_bar.hpp"
#include "station/cli/verbs.hpp"
#include "station/files/text_file.hpp"
#include "station/workflows/upkeep.hpp"

namespace lcdqc {
namespace {

using namespace workflows;
using nlohmann::json;

Exit init(const Invocation& call) {
    const auto path = call.store_path();
    const bool simulated = call.has("--simulated");
    const auto store = db::Store::open_or_create(path, simulated ? db::Reality::simulated : db::Reality::real,
                                                 required_text(call.inspector(), "the inspector's name"));
    const auto* kind = store.simulated() ? "simulated" : "real";
    if (store.simulated() != simulated) {
        throw std::invalid_argument(fmt::format("{} is a {} store, and stays one", path.string(), kind));
    }
    call.answer({{"file", path.string()}, {"simulated", simulated}, {"station", store.station()}},
                fmt::format("{} is a {} store", path.string(), kind));
    return Exit::done;
}

Exit settings(const Invocation& call) {
    Desk desk(call);
    if (call.has("NAME")) {
        const auto setting = parse_name<Setting>(call.text("NAME"), "the setting");
        if (call.has("VALUE") == call.has("--reset")) {
            throw std::invalid_argument("give the setting either a value or --reset");
        }
        const bool is_file = setting == Setting::logo && call.has("VALUE");
        const auto value = is_file ? read_file(call.text("VALUE"), 2 * megabyte) : call.maybe("VALUE").value_or("");
        desk.founding([&](Session& session) { set_setting(session, setting, value); });
    }
    const auto now = settings_of(desk.store);
    const json document{{"plant", now.plant},
                        {"logo", now.logo},
                        {"language", name_of(now.language)},
                        {"paper", name_of(now.paper)},
                        {"keep-frames-days", now.keep_frames_days ? json(*now.keep_frames_days) : json("forever")},
                        {"check-hours", now.check_hours},
                        {"require-checks", now.require_checks ? "yes" : "no"}};
    reports::Table table{{{"Setting"}, {"Value"}}};
    for (const auto* name : spellings(Setting{})) {
        table.rows.push_back(
            {name, document[name].is_string() ? document[name].get<std::string>() : document[name].dump()});
    }
    desk.answer(document, table_text(table));
    return Exit::done;
}

Exit answer_audit(const Invocation& call, const db::Audit& audit, const std::string& what) {
    auto text = audit.intact() ? fmt::format("{} is intact: {} events and {} files\nHead hash {}\n", what, audit.events,
                                             audit.files, audit.head)
                               : fmt::format("{} FAILED its audit, with {} problems:\n", what, audit.problem_count);
    for (const auto& problem : audit.problems) {
        text += "  " + tidy(problem) + "\n";
    }
    call.answer(audit_json(audit), (audit.simulated ? reports::simulated_notice({}) + "\n" : "") + text);
    return audit.intact() ? Exit::done : Exit::no;
}

Exit audit(const Invocation& call) {
    const auto result = verify(call.store_path(), call.maybe("--head"), ProgressBar("Verifying").callback());
    return answer_audit(call, result, "The store");
}

Exit backup(const Invocation& call) {
    const auto result = db::back_up(db::Store::open(call.store_path()), call.text("FILE"),
                                    ProgressBar("Verifying the copy").callback());
    return answer_audit(call, result, "The backup " + call.text("FILE"));
}

Exit restore_store(const Invocation& call) {
    Desk desk(call);
    const auto [events, set_aside, kept_as] = desk.founding([&](Session& session) {
        return restore(session, call.text("FILE"), call.maybe("--reason").value_or(""),
                       ProgressBar("Verifying the backup").callback());
    });
    desk.answer({{"events", events}, {"set_aside", set_aside}, {"kept_as", kept_as.string()}},
                fmt::format("Restored {} events{}", events,
                            set_aside > 0 ? fmt::format("; the {} that the backup lacks are kept in {}", set_aside,
                                                        kept_as.string())
                                          : ""));
    return Exit::done;
}

Exit prune(const Invocation& call) {
    Desk desk(call);
    const int count = prune_frames(desk.session());
    desk.answer({{"dropped", count}}, fmt::format("Dropped the frames of {} passed tests", count));
    return Exit::done;
}

}  // namespace

Commands store_commands() {
    return {
        {"init",
         "Make a store; the first lot makes a real one by itself",
         {{"--simulated", Given::flag, "For the virtual bench and its captures"}},
         init},
        {"settings",
         "Show the store's settings, or set one",
         {{"NAME", Given::maybe, "plant, logo, language, paper, keep-frames-days, check-hours or require-checks"},
          {"VALUE", Given::maybe, "For the logo, a PNG or JPEG file"},
          {"--reset", Given::flag, "Go back to its default"}},
         settings},
        {"audit", "Check the records"},
        {"audit verify",
         "Check the chain, the tables against it, and the pictures",
         {{"--head", Given::maybe, "A hash from a printed report, which must be in the chain"}},
         audit},
        {"backup",
         "Copy the store and its pictures while the station runs",
         {{"FILE", Given::once, "The copy, itself a store"}},
         backup},
        {"restore",
         "Put a backup in the store's place",
         {{"FILE", Given::once, "The backup"},
          {"--reason", Given::maybe, "Needed if the store has records that the backup lacks"}},
         restore_store},
        {"prune", "Drop passed units' frames that are past keep-frames-days; closing a lot does too", {}, prune},
    };
}

}  // namespace lcdqc
