#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <random>

#include "db/gauge_log.hpp"
#include "reports/content/study_content.hpp"
#include "station/cli/desk.hpp"
#include "station/cli/live.hpp"
#include "station/cli/lot_text.hpp"
#include "station/cli/progress_bar.hpp"
#include "station/cli/references.hpp"
#include "station/cli/verbs.hpp"
#include "station/workflows/shift_check.hpp"
#include "station/workflows/virtual_study.hpp"

namespace lcdqc {
namespace {

using namespace workflows;
using gauge::Study;
using nlohmann::json;

constexpr int most_trials = 50;
constexpr int usual_units = 25;  // of each verdict

struct Made {
    LotRecipe recipe;
    Study study;
};

void refuse_any(const Invocation& call, std::initializer_list<const char*> options, const char* why) {
    for (const auto* option : options) {
        if (call.has(option)) {
            throw std::invalid_argument(fmt::format("{} {}", option, why));
        }
    }
}

Made of_virtual_units(const Invocation& call, Desk& desk, const Catalog& catalog, const StudyPlan& plan, Bench& bench) {
    refuse_any(call, {"--references", "--golden"}, "is not for the virtual bench, which makes its own units");
    const auto count = [&](const char* option) {
        return call.has(option) ? call.whole_number(option, 1, most_study_seatings) : usual_units;
    };
    const auto [good, bad] = std::pair(count("--good"), count("--bad"));
    // The usual store is left for real units, but one that is named for the purpose is made.
    if (desk.store.path().empty() && call.has("--db")) {
        desk.store = db::Store::open_or_create(call.store_path(), db::Reality::simulated, call.inspector());
    }
    require_same_reality(desk.store, true, "the virtual bench");
    require(desk.session(), Need::configure);
    const auto& module = catalog.module(call.text("MODULE")).value;
    auto recipe = reference_recipe(desk.store, catalog, module.model,
                                   typical_golden(bench, module, catalog.standard(module.standard).value));
    auto study = study_virtually(desk.session(), recipe, plan, draw_references(recipe.recipe, good, bad, plan.seed),
                                 bench, ProgressBar("Seating reference units").callback());
    return {std::move(recipe), std::move(study)};
}

/// The operator is told no verdict, so the study stays blind.
Made of_own_units(const Invocation& call, Desk& desk, const Catalog& catalog, StudyPlan plan, Bench* bench) {
    refuse_any(call, {"--good", "--bad"}, "is for the virtual bench; list your own units with --references");
    if (!call.has("--references")) {
        throw std::invalid_argument("give the sheet of reference units with --references");
    }
    const auto& session = desk.session();
    auto recipe = reference_recipe_for(call, desk.store, catalog, bench);
    plan.references = references_in(sheet_named(call, "--references"), recipe.recipe);
    const auto seat = [&](const Turn& turn) {
        if (turn.retakes > 0) {
            fmt::print(stderr, "Retake: {}\n", turn.retake_reason);
        }
        const auto& serial = plan.references.at(turn.reference).serial;
        const auto who = plan.operators.empty() ? "" : plan.operators.at(turn.by) + ", ";
        await_seating(*bench, fmt::format("{} of {}: {}seat {}", turn.done + 1, turn.total, who, serial), serial);
    };
    auto study = bench != nullptr ? study_on_bench(session, recipe, plan, *bench, seat)
                                  : study_captures(session, recipe, plan, call.text("--captures"),
                                                   ProgressBar("Judging").callback());
    return {std::move(recipe), std::move(study)};
}

Made make_study(const Invocation& call, Desk& desk) {
    const auto catalog = call.catalog();
    const auto& module = catalog.module(call.text("MODULE")).value;
    StudyPlan plan{.operators = call.all("--operators")};
    if (call.has("--captures")) {
        refuse_any(call, {"--bench", "--trials", "--seed"}, "does not go with --captures");
        return of_own_units(call, desk, catalog, plan, nullptr);
    }
    plan.trials = call.has("--trials") ? call.whole_number("--trials", 2, most_trials) : plan.trials;
    plan.seed = call.has("--seed") ? call.whole_number("--seed", 0, INT_MAX) : std::random_device()() % INT_MAX;
    auto bench = bench_for(call, module);
    const AbortOnSignal interruptible(bench);
    try {
        return bench.simulated() ? of_virtual_units(call, desk, catalog, plan, bench)
                                 : of_own_units(call, desk, catalog, plan, &bench);
    } catch (const Aborted&) {
        throw std::runtime_error("the study was interrupted, and nothing of it is logged");
    }
}

/// The report's first page.
std::string study_text(const gauge::Logged<Study>& study) {
    const auto report = reports::study_report(study, {});
    auto text =
        fmt::format("Study {} of {}: {}\n{}\n", study.id, study.value.module, report.verdict.text, report.reason);
    for (const auto& section : report.sections) {
        if (std::holds_alternative<reports::Signatures>(section.body)) {
            break;
        }
        text += "\n";
        if (const auto* table = std::get_if<reports::Table>(&section.body)) {
            text += table_text(*table);
        } else if (const auto* notes = std::get_if<reports::Notes>(&section.body)) {
            for (const auto& line : notes->lines) {
                text += line.text + "\n";
            }
        } else if (const auto* facts = std::get_if<reports::Facts>(&section.body)) {
            for (const auto& [name, value] : facts->pairs) {
                text += fmt::format("{:16}{}\n", name, value.text);
            }
        }
    }
    return text;
}

Exit qualify(const Invocation& call) {
    const auto output = call.has("--out") ? std::optional<Output>(call) : std::nullopt;
    if (!output) {
        refuse_any(call, {"--print", "--printer", "--language", "--paper"}, "needs --out FILE");
    } else if (const auto folder = std::filesystem::absolute(output->file).parent_path(); !is_directory(folder)) {
        throw std::invalid_argument(fmt::format("there is no folder {}", folder.string()));
    }
    Desk desk(call);
    const auto made = make_study(call, desk);
    const auto study = desk.founding([&](Session& session) { return record_study(session, made.recipe, made.study); });
    auto document = reports::study_json(study);
    auto text = study_text(study) + "\n";
    if (output) {
        try {
            text += output->deliver(study_report(desk.store, study.id, output->style));
        } catch (const std::exception& fault) {
            throw std::runtime_error(fmt::format("study {} is logged, but: {}", study.id, fault.what()));
        }
        document["file"] = output->file.string();
    } else {
        text += fmt::format("Its report: lcdqc study report {} --out study.pdf\n", study.id);
    }
    desk.answer(document, text);
    return study.value.outcome == gauge::Outcome::failed ? Exit::no : Exit::done;
}

Exit list(const Invocation& call) {
    const Desk desk(call);
    const auto module =
        call.has("MODULE") ? std::optional(call.catalog().module(call.text("MODULE")).value.model) : std::nullopt;
    auto studies = json::array();
    reports::Table table{{{"Study"}, {"Module"}, {"When"}, {"Who"}, {"Units"}, {"Outcome"}}};
    for (const auto& entry : db::read_studies(desk.store, module)) {
        studies.push_back(reports::study_outline_json(entry));
        table.rows.push_back({entry.id, entry.value.module, lots::local_text(entry.at), entry.by,
                              std::ssize(entry.value.references), reports::word_for({}, entry.value.outcome)});
    }
    desk.answer({{"studies", studies}}, studies.empty() ? "No studies.\n" : table_text(table));
    return Exit::done;
}

Exit report(const Invocation& call) {
    const Output output(call);
    const Desk desk(call);
    const auto bytes = study_report(desk.store, call.text("STUDY"), output.style);
    desk.answer({{"file", output.file.string()}}, output.deliver(bytes));
    return Exit::done;
}

}  // namespace

Commands qualify_commands() {
    const Argument out{"--out", Given::once, "The report: a .pdf, .xlsx, .csv or .json file"};
    return {
        {"qualify", "Run a gauge study on reference units: agreement, gauge R&R and detection against size",
         takes::with_style({{"MODULE", Given::once, "A model from the catalog"},
                            {"--references", Given::maybe, "A CSV or XLSX sheet of units with known verdicts"},
                            takes::encoding,
                            bench_argument(),
                            {"--captures", Given::maybe,
                             "In place of the bench: a folder of [OPERATOR/]SERIAL/TRIAL capture folders"},
                            golden_argument(),
                            {"--operators", Given::any_number, "Who seats the units; else you alone"},
                            {"--trials", Given::maybe, "How often each operator seats each unit; else 3"},
                            {"--good", Given::maybe, "How many good units the virtual bench draws; else 25"},
                            {"--bad", Given::maybe, "How many bad ones; else 25"},
                            {"--seed", Given::maybe, "Repeats a study's order, and the virtual bench's units"},
                            {out.name, Given::maybe, out.help}}),
         qualify},
        {"study", "Gauge studies that are in the log"},
        {"study list", "List this station's gauge studies", {{"MODULE", Given::maybe, "Only this model"}}, list},
        {"study report", "Write a study's report", takes::with_style({{"STUDY", Given::once, "Its id"}, out}), report},
    };
}

}  // namespace lcdqc
