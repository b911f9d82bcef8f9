#include "inspection/lots/coverage.hpp"

#include <algorithm>

namespace lcdqc::lots {
namespace {

/// `item` is null for a row of the checklist that has no number.
Coverage cover(const Units& units, Check check, const Item* item) {
    Coverage coverage{std::move(check)};
    const bool by_eye = item == nullptr || item->method == Method::eye;
    for (const auto& unit : units) {
        const auto& skipped = unit.deciding->judgement.not_judged;
        if (unit.deciding->judge == Judge::person || (by_eye && !unit.checks.empty())) {
            ++coverage.by_person;
        } else if (by_eye) {
            ++coverage.not_judged;
        } else if (const auto found = std::ranges::find(skipped, item->number, &NotJudged::item);
                   found != skipped.end()) {
            ++coverage.not_judged;
            coverage.reason = found->reason;
        } else {
            ++coverage.by_camera;
        }
    }
    return coverage;
}

Coverage cover_electrical(const Units& units) {
    Coverage coverage{electrical_check()};
    for (const auto& unit : units) {
        const auto& judgement = unit.deciding->judgement;
        const auto skipped = std::ranges::find(judgement.not_judged, 0, &NotJudged::item);
        if (unit.deciding->judge == Judge::person) {
            ++coverage.by_person;
        } else if (skipped != judgement.not_judged.end() || judgement.electrical.empty()) {
            ++coverage.not_judged;
            coverage.reason = skipped != judgement.not_judged.end() ? skipped->reason : "no readings from the fixture";
        } else {
            ++coverage.by_camera;
        }
    }
    return coverage;
}

}  // namespace

std::vector<Coverage> coverage_of(const Units& units, const Standard& standard) {
    std::vector<Coverage> rows;
    for (const auto& item : standard.items) {
        if (item.method != Method::not_applicable) {
            rows.push_back(cover(units, check_of(item), &item));
        }
    }
    rows.push_back(cover_electrical(units));
    for (const auto& check : unnumbered_checks()) {
        rows.push_back(cover(units, check, nullptr));
    }
    return rows;
}

}  // namespace lcdqc::lots
