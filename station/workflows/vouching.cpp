#include "station/workflows/vouching.hpp"

#include <algorithm>

#include "db/gauge_log.hpp"

namespace lcdqc::workflows {
namespace {

using namespace gauge;

/// Counts one more test under the event `id`, which `find` reads the first time.
template <typename Value, typename Find>
const Value& count_under(std::vector<Vouchers::Used<Value>>& used, const std::string& id, Find find) {
    auto known = std::ranges::find(used, id, [](const auto& one) { return one.entry.id; });
    if (known == used.end()) {
        const auto entry = find(id);
        if (!entry) {
            throw std::runtime_error("the log has lost event " + id + "; run `lcdqc audit verify`");
        }
        known = used.insert(used.end(), {*entry});
    }
    ++known->tests;
    return known->entry.value;
}

}  // namespace

Vouchers vouchers_of(const db::Store& store, const lots::Lot& lot) {
    Vouchers vouchers;
    const auto goldens = lot.all<lots::GoldenCopy>();
    std::map<std::string, std::optional<Logged<ShiftCheck>>> next_checks;
    for (const auto& test : lot.all<lots::UnitTest>()) {
        if (!test->by_station_camera() || test->judgement.verdict == Verdict::retake) {
            continue;
        }
        const auto& [check, waiver, study] = test->warrant;
        ++vouchers.tests;
        vouchers.unchecked += check.empty() ? 1 : 0;
        vouchers.unstudied += study.empty() ? 1 : 0;
        if (!check.empty()) {
            const auto& made =
                count_under(vouchers.checks, check, [&](const auto& id) { return db::find_check(store, id); });
            const auto golden = std::find_if(goldens.rbegin(), goldens.rend(),
                                             [&](const auto& copy) { return copy.entry->order < test.entry->order; });
            vouchers.by_other_golden += golden != goldens.rend() && (*golden)->file != made.golden ? 1 : 0;
        }
        if (!waiver.empty()) {
            count_under(vouchers.waivers, waiver, [&](const auto& id) { return db::find_waiver(store, id); });
        }
        if (!study.empty()) {
            count_under(vouchers.studies, study, [&](const auto& id) { return db::find_study(store, id); });
        }
        // Tests under one warrant have one next check.
        const auto [next, is_new] = next_checks.try_emplace(check + " " + waiver);
        if (is_new) {
            next->second = db::check_after(store, test.entry->id, lot.terms().module);
        }
        if (const auto& after = next->second; after && !after->value.passed()) {
            count_under(vouchers.failed_next, after->id, [&](const auto&) { return after; });
        }
    }
    return vouchers;
}

}  // namespace lcdqc::workflows
