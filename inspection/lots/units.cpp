#include "inspection/lots/units.hpp"

#include <algorithm>

namespace lcdqc::lots {
namespace {

const Grade& worse(const Grade& one, const Grade& other) {
    return other.verdict > one.verdict ? other : one;
}

/// What one way of looking, the test or the checklist, has said of a unit.
struct Opinion {
    Grade counted;
    Grade standing;
    bool repaired_since = false;

    /// Looking again until a unit passes proves nothing, so only a repair lets a better result replace a worse.
    void look_again(const Grade& grade) {
        standing = repaired_since ? grade : worse(standing, grade);
        repaired_since = false;
    }
};

/// Follows one unit through its entries.
struct Course {
    Unit unit;
    Opinion test;
    Opinion eye;

    void note(Noted<UnitTest> noted) {
        const auto grade = grade_of(*noted);
        if (noted->occasion == Occasion::first) {
            *this = {{.serial = noted->serial}};
        }
        unit.tests.push_back(noted);
        if (noted->occasion == Occasion::first || noted->occasion == Occasion::cleaned) {
            test = {grade, grade};
            unit.deciding = noted;
            unit.confirmed = {};
        } else if (noted->occasion == Occasion::retest) {
            test.look_again(grade);
            if (noted->judge == Judge::person && eye.repaired_since) {
                eye.look_again(grade);
            }
        }
    }

    void note(Noted<EyeCheck> noted) {
        const auto grade = grade_of(noted->seen);
        unit.checks.push_back(noted);
        if (unit.repairs.empty()) {
            eye.counted = worse(eye.counted, grade);
        }
        eye.look_again(grade);
    }

    void note(Noted<Override> noted) {
        const Grade grade{noted->verdict, noted->item};
        unit.overridden = noted;
        test = {grade, grade};
        eye = {};
    }

    void note(Noted<Repair> noted) {
        unit.repairs.push_back(noted);
        test.repaired_since = true;
        eye.repaired_since = true;
    }

    void note(Noted<Confirmation> noted) { unit.confirmed = noted; }
};

}  // namespace

std::string item_of(const Finding& finding) {
    return finding.item != 0 ? std::to_string(finding.item) : std::string(name_of(finding.kind));
}

Grade grade_of(const std::vector<Defect>& seen) {
    Grade grade;
    for (const auto& [item, level] : seen) {
        grade = worse(grade, {level == Level::major ? Verdict::major : Verdict::minor, item});
    }
    return grade;
}

Grade grade_of(const UnitTest& test) {
    auto defects = test.seen;
    for (const auto& finding : test.judgement.findings) {
        if (finding.rejects) {
            defects.push_back({item_of(finding), finding.level});
        }
    }
    return {test.judgement.verdict, grade_of(defects).item};
}

bool Unit::has_marginal_finding() const {
    return std::ranges::any_of(deciding->judgement.findings, &Finding::marginal);
}

bool Unit::ever_failed() const {
    return (overridden && overridden->verdict != Verdict::pass) ||
           std::ranges::any_of(tests, [](const auto& test) { return test->judgement.verdict != Verdict::pass; }) ||
           std::ranges::any_of(checks, [](const auto& check) { return !check->seen.empty(); });
}

Units::Units(const Lot& lot) {
    std::vector<Course> courses;
    std::unordered_map<std::string, std::size_t> drawn;
    const auto tell = [&](const std::string& serial, auto noted) {
        if (const auto place = drawn.find(key_of(serial)); place != drawn.end()) {
            courses[place->second].note(noted);
        }
    };
    for (const auto& entry : lot.entries()) {
        const auto* fact = &entry->fact;
        const auto* test = std::get_if<UnitTest>(fact);
        const bool judged = test != nullptr && test->judgement.verdict != Verdict::retake;
        // A void test still holds its unit's place in the sample, for when the unit is entered again.
        if (judged && drawn.emplace(key_of(test->serial), courses.size()).second) {
            courses.emplace_back();
        }
        if (lot.voiding_of(*entry)) {
            continue;
        }
        if (judged) {
            tell(test->serial, Noted<UnitTest>{entry.get()});
        } else if (const auto* check = std::get_if<EyeCheck>(fact)) {
            for (const auto& serial : check->serials) {
                tell(serial, Noted<EyeCheck>{entry.get()});
            }
        } else if (const auto* overridden = std::get_if<Override>(fact)) {
            tell(overridden->serial, Noted<Override>{entry.get()});
        } else if (const auto* repair = std::get_if<Repair>(fact)) {
            tell(repair->serial, Noted<Repair>{entry.get()});
        } else if (const auto* confirmation = std::get_if<Confirmation>(fact)) {
            tell(confirmation->serial, Noted<Confirmation>{entry.get()});
        }
    }
    units_.reserve(courses.size());
    for (auto& [unit, test, eye] : courses) {
        if (!unit.deciding) {
            continue;
        }
        places_[key_of(unit.serial)] = units_.size();
        unit.number = size() + 1;
        unit.counted = worse(test.counted, eye.counted);
        unit.standing = worse(test.standing, eye.standing);
        units_.push_back(std::move(unit));
    }
}

const Unit* Units::find(std::string_view serial) const {
    const auto place = places_.find(key_of(serial));
    return place == places_.end() ? nullptr : &units_[place->second];
}

}  // namespace lcdqc::lots
