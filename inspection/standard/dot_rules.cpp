#include "inspection/standard/dot_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "inspection/standard/mark_rules.hpp"

namespace lcdqc {
namespace {

constexpr double missing_cell_share = 0.9;       // a mark may hide a dot or two of a dead cell
constexpr std::size_t most_stuck_dots = 24;      // more, scattered, are one fault of the controller
constexpr std::size_t least_character_dots = 4;  // a full stop

using Dot = std::pair<int, int>;  // row, column
using Dots = std::set<Dot>;

DotBlock block_of(const Dots& dots) {
    const auto [left, right] = std::ranges::minmax(dots, {}, &Dot::second);
    return {dots.begin()->first, left.second, dots.rbegin()->first + 1, right.second + 1};
}

/// Takes out of `dots` its first dot and all that are joined to it side by side.
Dots take_group(Dots& dots) {
    Dots group;
    for (std::vector<Dot> next{*dots.begin()}; !next.empty();) {
        const auto [row, column] = next.back();
        next.pop_back();
        if (dots.erase({row, column}) > 0) {
            group.emplace(row, column);
            next.insert(next.end(), {{row - 1, column}, {row + 1, column}, {row, column - 1}, {row, column + 1}});
        }
    }
    return group;
}

bool has_run(const Dots& dots, int length) {
    return std::ranges::any_of(dots, [&](const Dot& dot) {
        bool across = true;
        bool down = true;
        for (int step = 1; step < length; ++step) {
            across = across && dots.contains({dot.first, dot.second + step});
            down = down && dots.contains({dot.first + step, dot.second});
        }
        return across || down;
    });
}

/// The untried dots that lie among `length` or more dead ones of a row or column, with no working dot between.
Dots presumed_dead(const Dots& dead, const Dots& untried, int length) {
    Dots presumed;
    for (const auto& [down, across] : {Dot{0, 1}, Dot{1, 0}}) {
        Dots passed;
        for (const auto& first : dead) {
            std::vector<Dot> run;
            int found = 0;
            for (Dot dot = first; (dead.contains(dot) && passed.insert(dot).second) || untried.contains(dot);
                 dot = {dot.first + down, dot.second + across}) {
                run.push_back(dot);
                found += dead.contains(dot) ? 1 : 0;
            }
            if (found >= length) {
                const auto last =
                    std::find_if(run.rbegin(), run.rend(), [&](const Dot& dot) { return dead.contains(dot); });
                std::copy_if(last, run.rend(), std::inserter(presumed, presumed.end()),
                             [&](const Dot& dot) { return !dead.contains(dot); });
            }
        }
    }
    return presumed;
}

/// Takes out of `dots` each group with so many in a line. `bridges` join them, and are not among them.
std::vector<Dots> take_lines(Dots& dots, int length, const Dots& bridges = {}) {
    std::vector<Dots> lines;
    Dots rest;
    dots.insert(bridges.begin(), bridges.end());
    while (!dots.empty()) {
        auto group = take_group(dots);
        const bool is_line = has_run(group, length);
        std::erase_if(group, [&](const Dot& dot) { return bridges.contains(dot); });
        if (is_line) {
            lines.push_back(std::move(group));
        } else {
            rest.merge(group);
        }
    }
    dots = std::move(rest);
    return lines;
}

/// Takes out of `dots` the cells that are dead wherever they were tried. One row or column of a cell is a line.
std::vector<Dots> take_cells(Dots& dots, const Dots& untried, const Glass& glass) {
    const auto by_cell = [&](const Dots& all) {
        std::map<Dot, Dots> cells;
        for (const auto& dot : all) {
            cells[{dot.first / glass.y.dots_per_cell, dot.second / glass.x.dots_per_cell}].insert(dot);
        }
        return cells;
    };
    auto untried_by_cell = by_cell(untried);
    std::vector<Dots> cells;
    for (const auto& [cell, dead] : by_cell(dots)) {
        const auto tried = glass.x.dots_per_cell * glass.y.dots_per_cell - std::ssize(untried_by_cell[cell]);
        const auto block = block_of(dead);
        if (static_cast<double>(dead.size()) >= missing_cell_share * static_cast<double>(tried) &&
            dead.size() >= least_character_dots && block.bottom - block.top > 1 && block.right - block.left > 1) {
            std::ranges::for_each(dead, [&](const Dot& dot) { dots.erase(dot); });
            cells.push_back(dead);
        }
    }
    return cells;
}

Dots joined(std::vector<Dots> groups) {
    Dots all;
    for (auto& group : groups) {
        all.merge(group);
    }
    return all;
}

struct DotJudge {
    const Glass& glass;
    const Standard& standard;
    std::vector<Finding> findings;

    void add(Kind kind, const DotBlock& block, Measure measure, std::string detail, Purpose step) {
        findings.push_back(charge(standard, kind, std::move(measure), std::move(detail)));
        findings.back().place = place_of(block, glass);
        findings.back().step = name_of(step);
    }

    void add_dots(Kind kind, const Dots& dots, int allowed, std::string_view what, Purpose step) {
        add(kind, block_of(dots),
            {"dots", static_cast<double>(dots.size()), static_cast<double>(allowed), Bound::at_most, "dots"},
            fmt::format("{} in {}", what, describe(block_of(dots))), step);
    }

    void add_stuck_dots(const Dots& off, const Dots& on) {
        std::vector<Mark> marks;
        std::vector<std::string> details;
        for (const auto* dots : {&off, &on}) {
            for (const auto& dot : *dots) {
                marks.push_back({.kind = Kind::stuck_dot,
                                 .place = place_of(block_of({dot}), glass),
                                 .size_mm = (glass.x.dot_size_mm + glass.y.dot_size_mm) / 2,
                                 .step = dots == &on ? Purpose::all_off : Purpose::all_on});
                details.push_back(
                    fmt::format("dot stuck {} in {}", dots == &on ? "on" : "off", describe(block_of({dot}))));
            }
        }
        // All are one size, so either each gives a finding or none does.
        auto stuck = judge_marks(marks, {}, standard);
        for (std::size_t index = 0; index < stuck.size(); ++index) {
            stuck[index].detail = details[index];
            findings.push_back(std::move(stuck[index]));
        }
    }
};

}  // namespace

std::string describe(const DotBlock& block) {
    const auto span = [](const char* what, int first, int end) {
        return end - first == 1 ? fmt::format("{} {}", what, end) : fmt::format("{}s {} to {}", what, first + 1, end);
    };
    return span("row", block.top, block.bottom) + ", " + span("column", block.left, block.right);
}

Place place_of(const DotBlock& block, const Glass& glass) {
    const double left = glass.x.start_mm(block.left);
    const double top = glass.y.start_mm(block.top);
    const double right = glass.x.start_mm(block.right - 1) + glass.x.dot_size_mm;
    const double bottom = glass.y.start_mm(block.bottom - 1) + glass.y.dot_size_mm;
    return {(left + right) / 2, (top + bottom) / 2, right - left, bottom - top};
}

std::vector<Finding> judge_dots(Screen screen, const std::vector<FaultyDot>& dots, const Glass& glass,
                                const Standard& standard) {
    DotJudge judge{glass, standard};
    if (screen != Screen::reacts) {
        const bool blank = screen == Screen::blank;
        judge.add(blank ? Kind::no_display : Kind::no_reaction, {0, 0, glass.rows(), glass.columns()},
                  {"reacting dots", 0, static_cast<double>(glass.rows() * glass.columns()), Bound::at_least, "dots"},
                  blank ? "no dot ever shows" : "the screen shows something and never changes", Purpose::all_on);
        return judge.findings;
    }
    std::map<DotFault, Dots> faulty;
    auto wrong_step = Purpose::all_off;
    for (const auto& dot : dots) {
        faulty[dot.fault].emplace(dot.row, dot.column);
        wrong_step = dot.fault == DotFault::wrong ? dot.step : wrong_step;
    }
    auto& off = faulty[DotFault::stuck_off];
    auto& on = faulty[DotFault::stuck_on];
    auto& wrong = faulty[DotFault::wrong];
    const auto& untried = faulty[DotFault::never_on];
    const int run = standard.limits.broken_line_dots;

    if (const auto cells = glass.is_character() ? take_cells(off, untried, glass) : std::vector<Dots>{};
        !cells.empty()) {
        const auto block = block_of(joined(cells));
        judge.add(Kind::missing_character, block,
                  {"characters", static_cast<double>(cells.size()), 0, Bound::at_most, ""},
                  fmt::format("{} missing, the first on line {} at place {}",
                              cells.size() == 1 ? "a character" : fmt::format("{} characters", cells.size()),
                              cells[0].begin()->first / glass.y.dots_per_cell + 1,
                              cells[0].begin()->second / glass.x.dots_per_cell + 1),
                  Purpose::all_on);
    }
    for (const auto& line : take_lines(off, run, presumed_dead(off, untried, run))) {
        judge.add_dots(Kind::broken_line, line, run - 1, "dots never show", Purpose::all_on);
    }
    wrong.merge(joined(take_lines(on, run)));
    if (off.size() + on.size() > most_stuck_dots) {
        wrong.merge(joined({std::exchange(off, {}), std::exchange(on, {})}));
    }
    if (!wrong.empty()) {
        judge.add_dots(Kind::abnormal_screen, wrong, 0, "dots show what was not sent", wrong_step);
    }
    judge.add_stuck_dots(off, on);
    return judge.findings;
}

}  // namespace lcdqc
