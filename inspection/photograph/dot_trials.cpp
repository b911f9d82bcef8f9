#include "inspection/photograph/dot_trials.hpp"

#include <algorithm>
#include <map>

namespace lcdqc {
namespace {

constexpr int least_change_dots = 24;  // a smaller change that does not show is some stuck dots
constexpr double unchanged_share = 0.1;
/// So many wrong dots in a cell, some of them lit unasked, are another character.
constexpr int other_character_dots = 3;

struct History {
    int asked_on = 0;
    int asked_off = 0;
    int missed_on = 0;
    int missed_off = 0;
    bool other_grey = false;

    History(const std::vector<DotTrial>& trials, int row, int column) {
        for (const auto& trial : trials) {
            if (trial.hidden(row, column) == 0) {
                const int asked = trial.asked.at(row, column);
                const int seen = trial.seen.at(row, column);
                ++(asked > 0 ? asked_on : asked_off);
                missed_on += asked > 0 && seen == 0 ? 1 : 0;
                missed_off += asked == 0 && seen > 0 ? 1 : 0;
                other_grey = other_grey || (asked > 0 && seen > 0 && asked != seen);
            }
        }
    }

    [[nodiscard]] std::optional<DotFault> fault() const {
        if (missed_on == 0 && missed_off == 0 && !other_grey) {
            return asked_on == 0 ? std::optional(DotFault::never_on) : std::nullopt;
        }
        if (missed_on == asked_on && missed_off == 0) {
            return DotFault::stuck_off;
        }
        return missed_off == asked_off && missed_off > 0 && missed_on == 0 ? DotFault::stuck_on : DotFault::wrong;
    }
};

void mark_other_characters(std::vector<FaultyDot>& dots, const Glass& glass) {
    struct Cell {
        int faults = 0;
        bool lit_unasked = false;
    };
    std::map<std::pair<int, int>, Cell> cells;
    const auto cell_of = [&](const FaultyDot& dot) -> Cell& {
        return cells[{dot.row / glass.y.dots_per_cell, dot.column / glass.x.dots_per_cell}];
    };
    for (const auto& dot : dots) {
        cell_of(dot).faults += dot.fault != DotFault::never_on ? 1 : 0;
        cell_of(dot).lit_unasked |= dot.fault == DotFault::stuck_on || dot.fault == DotFault::wrong;
    }
    for (auto& dot : dots) {
        if (const auto& cell = cell_of(dot);
            dot.fault != DotFault::never_on && cell.lit_unasked && cell.faults >= other_character_dots) {
            dot.fault = DotFault::wrong;
        }
    }
}

}  // namespace

int count_differences(const Bitmap& one, const Bitmap& other) {
    int count = 0;
    for (int row = 0; row < one.rows(); ++row) {
        for (int column = 0; column < one.columns(); ++column) {
            count += one.at(row, column) != other.at(row, column) ? 1 : 0;
        }
    }
    return count;
}

bool never_changes(const std::vector<DotTrial>& trials) {
    int asked = 0;
    int seen = 0;
    for (const auto& trial : trials) {
        asked = std::max(asked, count_differences(trial.asked, trials.front().asked));
        seen = std::max(seen, count_differences(trial.seen, trials.front().seen));
    }
    return asked >= least_change_dots && seen <= unchanged_share * asked;
}

std::vector<FaultyDot> faulty_dots(const std::vector<DotTrial>& trials, const Glass& glass) {
    std::vector<FaultyDot> dots;
    for (int row = 0; row < glass.rows(); ++row) {
        for (int column = 0; column < glass.columns(); ++column) {
            if (const auto fault = History(trials, row, column).fault()) {
                dots.push_back({row, column, *fault});
            }
        }
    }
    if (glass.is_character()) {
        mark_other_characters(dots, glass);
    }
    return dots;
}

DotsTried dots_tried(const std::vector<DotTrial>& trials) {
    const auto& first = trials.front().asked;
    DotsTried tried{.dots = first.rows() * first.columns()};
    for (int row = 0; row < first.rows(); ++row) {
        for (int column = 0; column < first.columns(); ++column) {
            const auto seen_as_asked = [&](bool lit) {
                return std::ranges::any_of(trials, [&](const DotTrial& trial) {
                    return (trial.hidden(row, column) | trial.loose(row, column)) == 0 &&
                           (trial.asked.at(row, column) > 0) == lit && (trial.seen.at(row, column) > 0) == lit;
                });
            };
            const bool on = seen_as_asked(true);
            const bool off = seen_as_asked(false);
            tried.on += on ? 1 : 0;
            tried.off += off ? 1 : 0;
            tried.both_ways += on && off ? 1 : 0;
        }
    }
    return tried;
}

}  // namespace lcdqc
