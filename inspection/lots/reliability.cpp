#include "inspection/lots/reliability.hpp"

#include <algorithm>

namespace lcdqc::lots {

TrialState Trial::state() const {
    if (!out) {
        return TrialState::in_chamber;
    }
    if (std::ranges::any_of(specimens, [](const Specimen& one) {
            return one.after && one.after->judgement.verdict != Verdict::pass;
        })) {
        return TrialState::failed;
    }
    if (std::ranges::any_of(specimens, [](const Specimen& one) { return !one.after; })) {
        return TrialState::awaiting_test;
    }
    return out->hours < in->hours || out->cycles < in->cycles ? TrialState::cut_short : TrialState::passed;
}

std::vector<Trial> trials_of(const Lot& lot, const Units& units) {
    const auto outs = lot.all<ChamberOut>();
    std::vector<Trial> trials;
    for (const auto& in : lot.all<ChamberIn>()) {
        const auto out = std::ranges::find_if(
            outs, [&](const auto& noted) { return noted->test == in->test && noted.entry->order > in.entry->order; });
        Trial trial{.in = in, .out = out == outs.end() ? Noted<ChamberOut>{} : *out};
        for (const auto& serial : in->serials) {
            auto& specimen = trial.specimens.emplace_back(Trial::Specimen{serial});
            const auto* unit = units.find(serial);
            for (const auto& test : unit != nullptr ? unit->tests : std::vector<Noted<UnitTest>>{}) {
                if (test.entry->order < in.entry->order) {
                    specimen.before = test;
                } else if (test->occasion == Occasion::stressed) {
                    specimen.after = test;
                }
            }
        }
        trials.push_back(std::move(trial));
    }
    return trials;
}

}  // namespace lcdqc::lots
