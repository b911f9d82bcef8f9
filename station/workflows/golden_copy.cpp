#include "station/workflows/golden_copy.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "db/digest.hpp"
#include "inspection/vision/golden_format.hpp"
#include "station/bench/open_bench.hpp"
#include "station/cycle/cycle.hpp"

namespace lcdqc::workflows {
namespace {

using namespace lots;

constexpr std::string_view extension = ".golden";

std::string golden_key(const std::string& model) {
    return "golden/" + key_of(model);
}

LotRecipe recipe_with(const db::Store& store, const Lot& lot, std::string text) {
    auto recipe = make_recipe(module_of(lot), standard_of(lot), golden_from_text(text));
    require_same_reality(store, recipe.golden.simulated, "the golden sample");
    auto file = db::digest_of(text).append(extension);
    return {lot.id(), std::move(recipe), std::move(text), std::move(file)};
}

/// A golden sample describes one rig, so it does not go with a lot to another station.
Noted<GoldenCopy> golden_here(const Lot& lot) {
    const auto copy = lot.last<GoldenCopy>();
    const auto handed = lot.last<HandOver>();
    return copy && handed && handed.entry->order > copy.entry->order ? Noted<GoldenCopy>{} : copy;
}

/// Whether the lot lacks this golden sample. Refuses one that would change the yardstick half-way.
bool is_new_to(const Lot& lot, const LotRecipe& recipe) {
    const auto kept = golden_here(lot);
    if (kept && kept->file == recipe.golden_file) {
        return false;
    }
    if (kept && std::ranges::any_of(lot.all<UnitTest>(), [](const auto& test) {
            return test->by_station_camera() && test->judgement.verdict != Verdict::retake;
        })) {
        throw std::invalid_argument(fmt::format(
            "lot {} is being judged by another golden sample; a supervisor can replace it with `lcdqc lot golden`",
            lot.name()));
    }
    return true;
}

GoldenCopy put(const db::Store& store, const LotRecipe& recipe, std::string reason) {
    return {store.evidence().put(recipe.golden_text, extension), recipe.recipe.golden.protective_film,
            std::move(reason)};
}

}  // namespace

void require_same_reality(const db::Store& store, bool simulated, std::string_view what) {
    if (simulated && !store.simulated()) {
        throw std::invalid_argument(fmt::format(
            "{} is simulated, and this store is for real units; make another with `lcdqc init --simulated --db FILE`",
            what));
    }
}

std::string golden_text_of(const db::Store& store, const GoldenCopy& copy) {
    auto text = store.evidence().get(copy.file);
    if (!text) {
        throw std::runtime_error("the lot's copy of its golden sample is missing or changed; run `lcdqc audit verify`");
    }
    return std::move(*text);
}

LotRecipe recipe_for(const db::Store& store, const Lot& lot, const std::optional<std::string>& golden) {
    const auto own = golden_here(lot);
    const auto kept = own ? *own : station_golden(store, lot.terms().module);
    if (!golden && !kept) {
        throw std::invalid_argument(
            fmt::format("lot {} has no golden sample yet; teach one in the console's set-up, or give one with --golden",
                        lot.name()));
    }
    auto recipe = recipe_with(store, lot, golden ? *golden : golden_text_of(store, *kept));
    is_new_to(lot, recipe);
    return recipe;
}

std::string virtual_golden(const Module& module, const Standard& standard) {
    auto teacher = virtual_bench(module);
    return golden_to_text(teach_on_bench(teacher, module, standard));
}

LotRecipe recipe_on_bench(const db::Store& store, const Lot& lot, const Bench& bench,
                          std::optional<std::string> golden) {
    require_same_reality(store, bench.simulated(), "the virtual bench");
    if (bench.simulated() && !golden && !golden_here(lot) && !station_golden(store, lot.terms().module)) {
        golden = virtual_golden(module_of(lot), standard_of(lot));
    }
    return recipe_for(store, lot, golden);
}

void keep_station_golden(Session& session, const Golden& golden) {
    require_same_reality(session.store, golden.simulated, "the golden sample");
    Change change(session, Need::configure);
    const auto file = session.store.evidence().put(golden_to_text(golden), extension);
    db::record_setting(session.store, session.person.name(), golden_key(golden.module), file, {file});
    change.commit();
}

std::optional<GoldenCopy> station_golden(const db::Store& store, const std::string& model) {
    const auto file = db::read_settings(store)[golden_key(model)];
    return file.empty() ? std::nullopt : std::optional(GoldenCopy{file});
}

void keep_golden(const db::Store& store, Change& change, const Lot& lot, const LotRecipe& recipe) {
    if (is_new_to(lot, recipe)) {
        change.record(lot, put(store, recipe, ""));
    }
}

Lot replace_golden(Session& session, const std::string& lot_name, const std::string& golden,
                   const std::string& reason) {
    auto why = required_text(reason, "the reason");
    Change change(session, Need::supervise);
    const auto lot = find_lot(session.store, lot_name);
    require_not_void(lot);
    change.record(lot, put(session.store, recipe_with(session.store, lot, golden), std::move(why)));
    return change.commit(lot);
}

}  // namespace lcdqc::workflows
