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

/// Records the test, with its pictures. `add_files` keeps what it was judged from, within the same change.
Tested keep(Session& session, const UnitRequest& request, const std::string& lot_id, UnitTest test,
            const Evidence& evidence, const std::function<void(Change&, const Lot&, UnitTest&)>& add_files) {
    const auto& store = session.store;
    const auto put = [&](const std::string& jpeg) { return jpeg.empty() ? "" : store.evidence().put(jpeg, ".jpg"); };
    Change change(session, Need::operate);
    // Someone else may have changed the lot while the unit was on the bench.
    const auto lot = find_lot(store, request.lot);
    if (lot.id() != lot_id) {
        throw std::invalid_argument(fmt::format("lot {} is not the one that this test was set up for", lot.name()));
    }
    test.serial = admitted_serial(store, lot, request);
    test.occasion = request.occasion;
    add_files(change, lot, test);
    test.view = put(evidence.view);
    std::ranges::transform(evidence.crops, std::back_inserter(test.crops), put);
    change.record(lot, test);
    const auto changed = change.commit(lot);
    return {changed, {changed.entries().back().get()}};
}

Tested keep(Session& session, const UnitRequest& request, const LotRecipe& recipe, UnitTest test,
            const Evidence& evidence, const FrameFiles& frames) {
    return keep(session, request, recipe.lot_id, std::move(test), evidence,
                [&](Change& change, const Lot& lot, UnitTest& kept) {
                    keep_golden(session.store, change, lot, recipe);
                    for (const auto& [step, file] : kept.judgement.verdict == Verdict::retake ? FrameFiles{} : frames) {
                        kept.frames[step] = session.store.evidence().put(file.bytes, file.extension);
                    }
                });
}

/// Units may be told apart by nothing in their pictures, so only the same file is noticed.
void note_reuse(const Lot& lot, UnitTest& test) {
    for (const auto& earlier : lot.all<UnitTest>()) {
        if (key_of(earlier->serial) != key_of(test.serial) && earlier->judgement.verdict != Verdict::retake &&
            std::ranges::find_first_of(earlier->photographs, test.photographs, {}, &KeptPhotograph::file,
                                       &KeptPhotograph::file) != earlier->photographs.end()) {
            test.judgement.notes.push_back(fmt::format("the same photograph was given for unit {}", earlier->serial));
            return;
        }
    }
}

std::optional<Judgement> judged_again(const db::Store& store, const std::vector<KeptPhotograph>& photographs,
                                      const Module& module, const Standard& standard) {
    std::vector<PhotographFile> files;
    for (const auto& photograph : photographs) {
        auto bytes = store.evidence().get(photograph.file);
        if (!bytes) {
            return std::nullopt;
        }
        files.push_back({photograph.file, std::move(*bytes), {.dots = Bitmap::from_text(photograph.dots)}});
    }
    return judge_photograph_files(files, module, standard).judgement;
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

Tested inspect_photographs(Session& session, const UnitRequest& request, std::vector<PhotographFile> files) {
    require(session, Need::operate);
    const auto lot = find_lot(session.store, request.lot);
    admitted_serial(session.store, lot, request);
    const auto module = module_of(lot);
    std::vector<std::string> extensions;
    for (auto& file : files) {
        require_same_reality(session.store, file.simulated, file.name);
        // What is judged is what is kept, so that it can be judged again to the same end.
        auto [bytes, extension] = without_position(file.bytes, file.name);
        file.bytes = std::move(bytes);
        extensions.push_back(extension);
    }
    auto [judgement, exhibit] = judge_photograph_files(files, module, standard_of(lot));
    exhibit.simulated = session.store.simulated();
    const auto add_files = [&](Change& /*change*/, const Lot& now, UnitTest& test) {
        for (std::size_t at = 0; const auto& file : files) {
            test.photographs.push_back({session.store.evidence().put(file.bytes, extensions[at++]),
                                        dots_of(file.shown, module.glass).to_text(), file.shown.text,
                                        key_of(file.shown.step)});
        }
        note_reuse(now, test);
    };
    return keep(session, request, lot.id(), {.judgement = judgement}, evidence_of(exhibit, judgement), add_files);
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
        const auto& recorded = unit.deciding->judgement;
        if (const auto& photographs = unit.deciding->photographs; !photographs.empty()) {
            results.push_back({unit.serial, recorded.verdict, judged_again(store, photographs, module, standard)});
            continue;
        }
        const auto golden = golden_before(lot, *unit.deciding.entry);
        if (!recipes.contains(golden->file)) {
            recipes[golden->file] = make_recipe(module, standard, golden_from_text(golden_text_of(store, *golden)));
        }
        const auto& recipe = recipes[golden->file];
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
