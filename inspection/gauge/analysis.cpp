#include "inspection/gauge/analysis.hpp"

#include <algorithm>
#include <limits>

namespace lcdqc::gauge {
namespace {

// The guide values of AIAG's Measurement Systems Analysis manual.
constexpr double most_miss_share = 0.02;
constexpr double most_false_alarm_share = 0.05;
constexpr double least_effectiveness = 0.90;
constexpr double least_kappa = 0.75;

constexpr int classes_to_the_limit = 10;

/// The runs that gave a verdict: by reference, then operator.
using Decisions = std::vector<const Run*>;
using Grid = std::vector<std::vector<Decisions>>;

Grid grid_of(const Study& study) {
    Grid grid(study.references.size(), std::vector<Decisions>(study.operators.size()));
    for (const auto& run : study.runs) {
        if (run.verdict != Verdict::retake) {
            grid.at(run.reference).at(run.by).push_back(&run);
        }
    }
    return grid;
}

void count_decisions(const Study& study, const Grid& grid, Analysis& analysis) {
    analysis.by_operator.resize(study.operators.size());
    for (int index = 0; index < std::ssize(grid); ++index) {
        const auto& reference = study.references[index];
        Disagreement unit{index};
        for (std::size_t who = 0; who < study.operators.size(); ++who) {
            Rate own;
            for (const auto* run : grid[index][who]) {
                const bool wrong = (run->verdict == Verdict::pass) != reference.good;
                own.add(wrong);
                unit.wrong.add(wrong);
                unit.flagged += wrong && run->flagged ? 1 : 0;
                if (!wrong && reference.item != 0) {
                    analysis.other_items.add(std::ranges::count(run->items, reference.item) == 0);
                }
            }
            analysis.by_operator[who].add_unit(reference.good, own.of, own.count);
        }
        analysis.all.add_unit(reference.good, unit.wrong.of, unit.wrong.count);
        if (!reference.marginal) {
            analysis.clear.add_unit(reference.good, unit.wrong.of, unit.wrong.count);
        }
        if (unit.wrong.count > 0) {
            analysis.disagreements.push_back(unit);
        }
    }
}

/// The analysis needs every cell as full, so it takes as many trials as the emptiest has.
Crossed readings_for(Quantity quantity, const Grid& grid) {
    auto trials = std::numeric_limits<std::size_t>::max();
    for (const auto& unit : grid) {
        trials = std::min(trials, std::ranges::min(unit, {}, &Decisions::size).size());
    }
    Crossed crossed;
    for (const auto& unit : grid) {
        std::vector<std::vector<double>> part;
        for (const auto& decisions : unit) {
            auto& cell = part.emplace_back();
            for (std::size_t trial = 0; trial < trials && decisions[trial]->measured.contains(quantity); ++trial) {
                cell.push_back(decisions[trial]->measured.at(quantity));
            }
        }
        if (trials >= 2 && std::ranges::all_of(part, [&](const auto& cell) { return cell.size() == trials; })) {
            crossed.push_back(std::move(part));
        }
    }
    return crossed;
}

Bias bias_of(Quantity quantity, const Study& study) {
    Bias bias{quantity};
    for (const auto& run : study.runs) {
        const auto& known = study.references.at(run.reference).known;
        if (known.contains(quantity) && run.measured.contains(quantity)) {
            const double error = run.measured.at(quantity) - known.at(quantity);
            bias.mean += (error - bias.mean) / ++bias.readings;
            bias.worst = std::abs(error) > std::abs(bias.worst) ? error : bias.worst;
        }
    }
    return bias;
}

Detection detection_of(Quantity quantity, const Study& study) {
    const double limit = study.tolerances.at(quantity);
    const double step = limit / classes_to_the_limit;
    std::map<double, SizeClass> classes;
    for (const auto& run : study.runs) {
        const auto& known = study.references.at(run.reference).known;
        // A long line fails for its length, whatever its width.
        const bool too_long = quantity == Quantity::line_width && known.contains(Quantity::line_length) &&
                              known.at(Quantity::line_length) > study.tolerances.at(Quantity::line_length);
        if (run.verdict != Verdict::retake && known.contains(quantity) && !too_long) {
            const double steps = std::ceil(known.at(quantity) / step - 1e-9);
            auto& sizes = classes.try_emplace(steps, SizeClass{(steps - 1) * step, steps * step}).first->second;
            sizes.listed.add(run.measured.contains(quantity));
            sizes.rejected.add(run.verdict != Verdict::pass);
        }
    }
    Detection detection{quantity, limit};
    for (const auto& [steps, sizes] : classes) {
        detection.classes.push_back(sizes);
    }
    return detection;
}

}  // namespace

Showing Criterion::showing() const {
    const auto meets = [&](double figure) { return bound == Bound::at_most ? figure <= limit : figure >= limit; };
    return !meets(value) ? Showing::missed : meets(bounds.low) && meets(bounds.high) ? Showing::proved : Showing::met;
}

std::vector<Criterion> criteria_of(const Agreement& agreement) {
    const auto counted = [](Statistic statistic, Rate rate, double limit, Bound bound) {
        return Criterion{statistic, rate, rate.share(), rate.bounds(), limit, bound};
    };
    return {
        counted(Statistic::miss_rate, agreement.misses, most_miss_share, Bound::at_most),
        counted(Statistic::false_alarm_rate, agreement.false_alarms, most_false_alarm_share, Bound::at_most),
        counted(Statistic::effectiveness, agreement.effectiveness, least_effectiveness, Bound::at_least),
        {Statistic::kappa, std::nullopt, agreement.kappa(), agreement.kappa_bounds(), least_kappa, Bound::at_least}};
}

Outcome Capability::outcome() const {
    return share() < good_gauge_share      ? Outcome::qualified
           : share() <= usable_gauge_share ? Outcome::conditional
                                           : Outcome::failed;
}

Outcome Analysis::outcome() const {
    auto worst = Outcome::qualified;
    for (const auto& criterion : criteria_of(all)) {
        const auto showing = criterion.showing();
        if (showing != Showing::proved) {
            worst = std::max(worst, showing == Showing::met ? Outcome::conditional : Outcome::failed);
        }
    }
    for (const auto& capability : capabilities) {
        worst = std::max(worst, capability.outcome());
    }
    return worst;
}

Analysis analyse(const Study& study) {
    Analysis analysis;
    for (const auto& run : study.runs) {
        analysis.retakes.add(run.verdict == Verdict::retake);
    }
    const auto grid = grid_of(study);
    count_decisions(study, grid, analysis);
    for (const auto& [quantity, tolerance] : study.tolerances) {
        if (const auto readings = readings_for(quantity, grid); readings.size() >= 2) {
            analysis.capabilities.push_back(
                {quantity, static_cast<int>(readings.size()), tolerance, analyse_variance(readings)});
        }
        if (const auto bias = bias_of(quantity, study); bias.readings > 0) {
            analysis.biases.push_back(bias);
        }
        if (quantity == Quantity::spot || quantity == Quantity::bubble || quantity == Quantity::line_width) {
            if (auto detection = detection_of(quantity, study); !detection.classes.empty()) {
                analysis.detections.push_back(std::move(detection));
            }
        }
    }
    return analysis;
}

}  // namespace lcdqc::gauge
