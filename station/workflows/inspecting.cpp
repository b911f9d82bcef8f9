#include "station/workflows/inspecting.hpp"

#include <fmt/format.h>

#include "inspection/vision/golden_format.hpp"
#include "station/cycle/cycle.hpp"
#include "station/workflows/admission.hpp"
#include "station/workflows/kept_frames.hpp"
#include "station/workflows/shift_check.hpp"

namespace lcdqc::workflows {
namespace {

using namespace lots;

std::string admitted_serial(const db::Store& store, const Lot& lot, const UnitRequest& request) {
    Admission admission(lot);
    auto serial = request.serial ? required_text(*request.serial, "the serial") : admission.next_sample_number();
    admission.for_test(serial, request.occasion, store.now());
    return serial;
}

/// A test stands on the warrant that it began under, even if the check runs out meanwhile.
std::pair<std::string, Warrant> admit_to_camera(const Session& session, const UnitRequest& request) {
    require(session, Need::operate);
    const auto lot = find_lot(session.store, request.lot);
    return {admitted_serial(session.store, lot, request), warrant_for(session, lot.terms().module)};
}

Tested keep(Session& session, const UnitRequest& request, const LotRecipe& recipe, UnitTest test,
            const Evidence& evidence, const FrameFiles& frames) {
    const auto& store = session.store;
    const auto put = [&](const std::string& jpeg) { return jpeg.empty() ? "" : store.evidence().put(jpeg, ".jpg"); };
    Change change(session, Need::operate);
    // Someone else may have changed the lot while the unit was on the bench.
    const auto lot = find_lot(store, request.lot);
    if (lot.id() != recipe.lot_id) {
        throw std::invalid_argument(fmt::format("lot {} is not the one that this test was set up for", lot.name()));
    }
    test.serial = admitted_serial(store, lot, request);
    test.occasion = request.occasion;
    keep_golden(store, change, lot, recipe);
    test.view = put(evidence.view);
    std::ranges::transform(evidence.crops, std::back_inserter(test.crops), put);
    for (const auto& [step, file] : test.judgement.verdict == Verdict::retake ? FrameFiles{} : frames) {
        test.frames[step] = store.evidence().put(file.bytes, file.extension);
    }
    change.record(lot, test);
    const auto changed = change.commit(lot);
    return {changed, {changed.entries().back().get()}};
}

/// The golden sample in force when this test was made.
Noted<GoldenCopy> golden_before(const Lot& lot, const Entry& test) {
    auto copies = lot.all<GoldenCopy>();
    std::erase_if(copies, [&](const auto& copy) { return copy.entry->order > test.order; });
    return copies.at(copies.size() - 1);
}

/// What the fixture found is not in the frames, so it stands as recorded.
Judgement judged_again(const std::vector<Frame>& frames, const Recipe& recipe, const Judgement& recorded) {
    auto judgement = judge(frames, recipe.standard, recipe.golden).judgement;
    if (judgement.verdict != Verdict::retake) {
        std::ranges::copy_if(recorded.findings, std::back_inserter(judgement.findings),
                             [](const Finding& finding) { return !is_optical(finding.kind); });
        judgement.verdict = verdict_of(judgement.findings);
    }
    return judgement;
}

}  // namespace

std::string admit(const Session& session, const UnitRequest& request) {
    return admit_to_camera(session, request).first;
}

Tested inspect_on_bench(Session& session, const UnitRequest& request, const LotRecipe& recipe, Bench& bench) {
    require_same_reality(session.store, bench.simulated(), "the virtual bench");
    const auto warrant = admit_to_camera(session, request).second;
    UnitResult result;
    try {
        result = inspect_unit(bench, recipe.recipe);
    } catch (const std::runtime_error& fault) {
        keep(session, request, recipe,
             {.judgement = retake(fault.what()), .on_bench = true, .aborted = true, .warrant = warrant}, {}, {});
        throw;
    }
    return keep(session, request, recipe,
                {.judgement = result.inspection.judgement, .on_bench = true, .warrant = warrant},
                evidence_of(result, recipe.recipe), frame_files(result.frames, recipe.recipe.sequence));
}

Tested inspect_capture(Session& session, const UnitRequest& request, const LotRecipe& recipe,
                       const std::filesystem::path& folder) {
    const auto warrant = admit_to_camera(session, request).second;
    const auto result = judge_capture(folder, recipe.recipe);
    require_same_reality(session.store, result.simulated, "the capture");
    return keep(session, request, recipe, {.judgement = result.inspection.judgement, .warrant = warrant},
                evidence_of(result, recipe.recipe), frame_files(folder, recipe.recipe.sequence));
}

std::vector<Rejudged> rejudge(const db::Store& store, const Catalog& catalog, const std::string& lot_name,
                              const std::optional<std::string>& serial, const db::Progress& progress) {
    const auto lot = find_lot(store, lot_name);
    const Admission admission(lot);
    const auto module = module_of(lot);
    const auto& standard = catalog.standard(catalog.module(module.model).value.standard).value;
    const Unit* only = serial ? &admission.unit(*serial) : nullptr;
    std::map<FileName, Recipe> recipes;
    std::vector<Rejudged> results;
    for (const auto& unit : admission.units()) {
        if (progress) {
            progress(unit.number - 1, admission.units().size());
        }
        if (unit.deciding->judge != Judge::camera || (only != nullptr && only != &unit)) {
            continue;
        }
        const auto golden = golden_before(lot, *unit.deciding.entry);
        if (!recipes.contains(golden->file)) {
            recipes[golden->file] = make_recipe(module, standard, golden_from_text(golden_text_of(store, *golden)));
        }
        const auto& recipe = recipes[golden->file];
        const auto& recorded = unit.deciding->judgement;
        const auto frames = kept_frames(store.evidence(), unit.deciding->frames, recipe);
        results.push_back({unit.serial, recorded.verdict,
                           frames ? std::optional(judged_again(*frames, recipe, recorded)) : std::nullopt});
    }
    if (results.empty()) {
        throw std::invalid_argument(fmt::format("the camera judged no such unit of lot {}", lot.name()));
    }
    return results;
}

}  // namespace lcdqc::workflows
