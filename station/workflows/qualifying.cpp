#include "station/workflows/qualifying.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "db/gauge_log.hpp"
#include "inspection/gauge/analysis.hpp"
#include "inspection/sampling/draw.hpp"
#include "inspection/vision/quality/resolution.hpp"
#include "reports/sheets/lot_sheets.hpp"
#include "reports/sheets/reference_sheet.hpp"
#include "station/cycle/cycle.hpp"
#include "station/workflows/shift_check.hpp"

namespace lcdqc::workflows {
namespace {

namespace fs = std::filesystem;
using namespace gauge;

constexpr int least_trials = 2;

void require_few_enough(std::size_t seatings) {
    if (seatings > most_study_seatings) {
        throw std::invalid_argument(
            fmt::format("that is {} seatings, and a study takes {} at most", seatings, most_study_seatings));
    }
}

/// A study with no runs yet. It refuses all that it can before anyone seats a unit.
Study begin(const Session& session, const LotRecipe& lot_recipe, const StudyPlan& plan, Origin origin) {
    require(session, Need::configure);
    if (std::ranges::all_of(plan.references, &Reference::good) ||
        std::ranges::none_of(plan.references, &Reference::good)) {
        throw std::invalid_argument("a study needs both good and bad reference units");
    }
    const auto& [module, standard, sequence, golden] = lot_recipe.recipe;
    const double contrast = std::max(golden.look.on_over_off, 1 / golden.look.on_over_off);
    Study study{.module = module.model,
                .standard = standard.name,
                .golden = lot_recipe.golden_file,
                .pixel_mm = golden.pixel_mm(),
                .origin = origin,
                .simulated = golden.simulated,
                .seed = plan.seed,
                .references = plan.references,
                .tolerances = tolerances_of(standard.limits, contrast)};
    if (module.glass.backlight == Backlight::none) {
        study.tolerances.erase(Quantity::uniformity);
    }
    std::set<std::string> named;
    for (const auto& name : plan.operators.empty() ? std::vector{session.person.name()} : plan.operators) {
        study.operators.push_back(required_text(name, "an operator's name"));
        if (!named.insert(key_of(name)).second) {
            throw std::invalid_argument(fmt::format("the operator {} is named twice", tidy(name)));
        }
    }
    return study;
}

void add_run(Study& study, const Standard& standard, int reference, int by, const Judgement& judgement) {
    study.runs.push_back(run_of(reference, by, judgement));
    // What is not judged on a unit that passes is the rig's shortcoming, and not the unit's.
    for (const auto& [number, reason] : judgement.not_judged) {
        const auto* item = standard.item_numbered(number);
        if (judgement.verdict == Verdict::pass && item != nullptr && item->method == Method::camera &&
            std::ranges::count(study.not_judged, number) == 0) {
            study.not_judged.push_back(number);
        }
    }
}

/// Its sub-folders by name, without hidden ones.
std::vector<fs::path> folders_in(const fs::path& folder) {
    std::error_code error;
    std::vector<fs::path> folders;
    for (const auto& entry : fs::directory_iterator(folder, error)) {
        if (entry.is_directory() && !entry.path().filename().string().starts_with('.')) {
            folders.push_back(entry.path());
        }
    }
    if (error) {
        throw std::invalid_argument(fmt::format("cannot read the folder {}: {}", folder.string(), error.message()));
    }
    std::ranges::sort(folders);
    return folders;
}

fs::path folder_named(const std::vector<fs::path>& folders, const std::string& name, const fs::path& parent) {
    const auto found =
        std::ranges::find(folders, key_of(name), [](const fs::path& one) { return key_of(one.filename().string()); });
    return found != folders.end()
               ? *found
               : throw std::invalid_argument(fmt::format("{} has no folder {}", parent.string(), name));
}

/// One operator's captures of one unit.
struct Shelf {
    int reference = 0;
    int by = 0;
    fs::path folder;
    std::vector<fs::path> captures;
};

void require_trials(const Shelf& shelf, std::size_t trials, const char* what) {
    if (trials < least_trials) {
        throw std::invalid_argument(fmt::format("{} holds {} {}, and a study needs {} or more, each from a new seating",
                                                shelf.folder.string(), trials, what, least_trials));
    }
}

std::vector<Shelf> shelves_of(const Study& study, const fs::path& folder) {
    std::vector<Shelf> shelves;
    for (int by = 0; by < std::ssize(study.operators); ++by) {
        const auto own =
            study.operators.size() == 1 ? folder : folder_named(folders_in(folder), study.operators[by], folder);
        const auto units = folders_in(own);
        for (int reference = 0; reference < std::ssize(study.references); ++reference) {
            const auto unit = folder_named(units, study.references[reference].serial, own);
            shelves.push_back({reference, by, unit, folders_in(unit)});
            require_trials(shelves.back(), shelves.back().captures.size(), "capture folders");
        }
    }
    return shelves;
}

}  // namespace

std::vector<Reference> references_in(const reports::SheetFile& sheet, const Recipe& recipe) {
    std::vector<Reference> references;
    for (auto& row : reports::read_references(sheet)) {
        auto& unit = row.unit;
        if (unit.item != 0) {
            reports::at_row(sheet, row.row, [&] { require_camera_item(recipe.standard, unit.item); });
        }
        unit.marginal =
            is_marginal(readings_of(unit.known), uncertainty_of(recipe.golden), recipe.module.glass, recipe.standard);
        references.push_back(std::move(unit));
    }
    return references;
}

Study study_on_bench(const Session& session, const LotRecipe& recipe, const StudyPlan& plan, Bench& bench,
                     const std::function<void(const Turn&)>& seat) {
    require_same_reality(session.store, bench.simulated(), "the virtual bench");
    auto study = begin(session, recipe, plan, bench.simulated() ? Origin::virtual_bench : Origin::bench);
    if (plan.trials < least_trials) {
        throw std::invalid_argument(fmt::format("a study needs {} trials or more", least_trials));
    }
    const auto units = static_cast<int>(study.references.size());
    const auto operators = static_cast<int>(study.operators.size());
    require_few_enough(study.references.size() * operators * plan.trials);
    for (int round = 0, done = 0; round < plan.trials * operators; ++round) {
        for (const int drawn : sampling::draw_sample(units, units, std::uint64_t{plan.seed} << 32U | round)) {
            Turn turn{drawn - 1, round % operators, done++, units * operators * plan.trials};
            for (bool decided = false; !decided; ++turn.retakes) {
                seat(turn);
                const auto judgement = inspect_unit(bench, recipe.recipe).inspection.judgement;
                add_run(study, recipe.recipe.standard, turn.reference, turn.by, judgement);
                decided = judgement.verdict != Verdict::retake;
                turn.retake_reason = judgement.retake_reason;
            }
        }
    }
    study.outcome = analyse(study).outcome();
    return study;
}

Study study_captures(const Session& session, const LotRecipe& recipe, const StudyPlan& plan, const fs::path& folder,
                     const db::Progress& progress) {
    auto study = begin(session, recipe, plan, Origin::captures);
    const auto shelves = shelves_of(study, folder);
    std::size_t total = 0;
    for (const auto& shelf : shelves) {
        total += shelf.captures.size();
    }
    require_few_enough(total);
    // No two photographs have quite the same light, so that tells a copied folder, which would flatter the study.
    std::map<double, fs::path> by_light;
    for (const auto& shelf : shelves) {
        std::size_t decisions = 0;
        for (const auto& capture : shelf.captures) {
            const auto result = judge_capture(capture, recipe.recipe);
            const auto& judgement = result.inspection.judgement;
            require_same_reality(session.store, result.simulated, "the capture");
            if (const auto light = judgement.figures.lamp_share; light && !by_light.emplace(*light, capture).second) {
                throw std::invalid_argument(
                    fmt::format("{} holds the same pictures as {}; each trial needs a new seating", capture.string(),
                                by_light[*light].string()));
            }
            study.simulated = study.simulated || result.simulated;
            add_run(study, recipe.recipe.standard, shelf.reference, shelf.by, judgement);
            decisions += judgement.verdict != Verdict::retake ? 1 : 0;
            if (progress) {
                progress(std::ssize(study.runs), static_cast<std::int64_t>(total));
            }
        }
        require_trials(shelf, decisions, "captures that are no retake");
    }
    study.outcome = analyse(study).outcome();
    return study;
}

Logged<Study> record_study(Session& session, const LotRecipe& recipe, const Study& study) {
    Change change(session, Need::configure);
    require_same_reality(session.store, study.simulated, "the study");
    if (session.store.evidence().put(recipe.golden_text, ".golden") != study.golden) {
        throw std::logic_error("the study was made with another golden sample");
    }
    auto logged = db::record_study(session.store, session.person.name(), study);
    change.commit();
    return logged;
}

}  // namespace lcdqc::workflows
