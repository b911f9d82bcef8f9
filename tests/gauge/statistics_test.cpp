#include <catch2/catch.hpp>

#include "inspection/gauge/analysis.hpp"

using namespace lcdqc;
using namespace lcdqc::gauge;

namespace {

// The worked example of the Automotive Industry Action Group's Measurement Systems Analysis manual, 4th edition:
// ten parts, each measured three times by three appraisers.
const Crossed aiag_readings{{{0.29, 0.41, 0.64}, {0.08, 0.25, 0.07}, {0.04, -0.11, -0.15}},
                            {{-0.56, -0.68, -0.58}, {-0.47, -1.22, -0.68}, {-1.38, -1.13, -0.96}},
                            {{1.34, 1.17, 1.27}, {1.19, 0.94, 1.34}, {0.88, 1.09, 0.67}},
                            {{0.47, 0.50, 0.64}, {0.01, 1.03, 0.20}, {0.14, 0.20, 0.11}},
                            {{-0.80, -0.92, -0.84}, {-0.56, -1.20, -1.28}, {-1.46, -1.07, -1.45}},
                            {{0.02, -0.11, -0.21}, {-0.20, 0.22, 0.06}, {-0.29, -0.67, -0.49}},
                            {{0.59, 0.75, 0.66}, {0.47, 0.55, 0.83}, {0.02, 0.01, 0.21}},
                            {{-0.31, -0.20, -0.17}, {-0.63, 0.08, -0.34}, {-0.46, -0.56, -0.49}},
                            {{2.26, 1.99, 2.01}, {1.80, 2.12, 2.19}, {1.77, 1.45, 1.87}},
                            {{-1.36, -1.25, -1.31}, {-1.68, -1.62, -1.50}, {-1.49, -1.77, -2.16}}};

Approx near(double value, double margin) {
    return Approx(value).margin(margin).epsilon(0);
}

double chance_of_at_most(int count, int trials, double share) {
    double sum = 0;
    for (int seen = 0; seen <= count; ++seen) {
        sum += std::exp(std::lgamma(trials + 1) - std::lgamma(seen + 1) - std::lgamma(trials - seen + 1) +
                        seen * std::log(share) + (trials - seen) * std::log1p(-share));
    }
    return sum;
}

/// Units that are each judged right `trials` times by one operator, the good ones first.
Study faultless(int good, int bad, int trials) {
    Study study{.operators = {"Mei"}};
    for (int unit = 0; unit < good + bad; ++unit) {
        study.references.push_back({.serial = std::to_string(unit), .good = unit < good});
        study.runs.insert(study.runs.end(), trials, {unit, 0, unit < good ? Verdict::pass : Verdict::minor});
    }
    return study;
}

}  // namespace

TEST_CASE("the analysis of variance gives the figures of the AIAG manual's worked example") {
    const auto anova = analyse_variance(aiag_readings);
    CHECK(anova.parts.squares == near(88.3619, 5e-5));
    CHECK(anova.operators.squares == near(3.1673, 5e-5));
    CHECK(anova.interaction.squares == near(0.3590, 5e-5));
    CHECK(anova.equipment.squares == near(2.7589, 5e-5));
    CHECK(std::array{anova.parts.freedom, anova.operators.freedom, anova.interaction.freedom,
                     anova.equipment.freedom} == std::array{9, 2, 18, 60});
    CHECK(anova.pooled);
    CHECK(anova.repeatability == near(0.199933, 1e-6));
    CHECK(std::pow(anova.reproducibility, 2) == near(0.051455, 1e-6));
    CHECK(std::pow(anova.gauge(), 2) == near(0.09143, 1e-5));
    CHECK(std::pow(anova.part_to_part, 2) == near(1.08645, 1e-5));
    CHECK(anova.share_of_variation() == near(0.279, 5e-4));
    CHECK(anova.distinct_categories() == 4);
    CHECK(anova.share_of_tolerance(8) == near(6 * std::sqrt(0.09143) / 8, 1e-4));
}

TEST_CASE("an interaction that is real is charged to reproducibility and a gauge that never varies has none") {
    // Each operator reads one part 2 high. The mean squares are 8 for the interaction and 0.02 for the equipment.
    const auto crossed = analyse_variance({{{1.9, 2.1}, {-0.1, 0.1}}, {{9.9, 10.1}, {11.9, 12.1}}});
    CHECK_FALSE(crossed.pooled);
    CHECK(crossed.repeatability == Approx(std::sqrt(0.02)));
    CHECK(crossed.reproducibility == Approx(std::sqrt((8 - 0.02) / 2)));
    CHECK(crossed.part_to_part == Approx(std::sqrt((200 - 8) / 4.0)));

    const auto alone = analyse_variance({{{1, 3}}, {{7, 9}}});
    CHECK(alone.gauge() == Approx(std::sqrt(2)));
    CHECK(alone.part_to_part == Approx(std::sqrt((36 - 2) / 2.0)));

    const auto steady = analyse_variance({{{1, 1}, {1, 1}}, {{2, 2}, {2, 2}}});
    CHECK(steady.gauge() == 0);
    CHECK_FALSE(steady.distinct_categories());
}

TEST_CASE("exact bounds leave two and a half per cent in each tail of the binomial") {
    const auto [count, trials] = GENERATE(table<int, int>({{1, 2}, {3, 48}, {42, 50}, {5, 1200}, {599, 600}}));
    const auto [low, high] = exact_bounds(count, trials);
    CHECK(chance_of_at_most(count, trials, high) == Approx(0.025));
    CHECK(chance_of_at_most(count - 1, trials, low) == Approx(0.975));
}

TEST_CASE("bounds and tails have their known values") {
    // From the attribute agreement example in Minitab's help.
    CHECK(exact_bounds(8, 15).low == near(0.2659, 5e-5));
    CHECK(exact_bounds(8, 15).high == near(0.7873, 5e-5));
    CHECK(exact_bounds(14, 15).low == near(0.6805, 5e-5));
    CHECK(exact_bounds(14, 15).high == near(0.9983, 5e-5));
    CHECK(exact_bounds(42, 50).low == near(0.7089, 5e-5));
    CHECK(exact_bounds(42, 50).high == near(0.9283, 5e-5));
    CHECK(exact_bounds(0, 300).low == 0);
    CHECK(exact_bounds(0, 300).high == Approx(1 - std::pow(0.025, 1.0 / 300)));
    CHECK(exact_bounds(7, 7).high == 1);
    CHECK(exact_bounds(0, 0).high == 1);
    // With two degrees of freedom above, the tail is (1 + 2 F / n) ^ (-n / 2).
    CHECK(f_tail(3, 2, 10) == Approx(std::pow(1.6, -5)));
}

TEST_CASE("agreement gives the figures of the AIAG manual's attribute study") {
    // Each appraiser judges 16 bad and 34 good parts three times. The counts are of the parts judged wrong once and
    // twice.
    struct Appraiser {
        std::array<int, 2> bad, good;
        double kappa, miss_percent, false_alarm_percent;
        std::array<double, 3> effective_percent;  // between its bounds
    };
    const auto appraiser = GENERATE(Appraiser{{3, 0}, {5, 0}, 0.88, 6.3, 4.9, {71, 84, 93}},
                                    Appraiser{{3, 0}, {2, 0}, 0.92, 6.3, 2.0, {78, 90, 97}},
                                    Appraiser{{2, 2}, {3, 3}, 0.77, 12.5, 8.8, {66, 80, 90}});
    Agreement agreement;
    for (const auto& [good, parts, wrong] :
         {std::tuple(false, 16, appraiser.bad), std::tuple(true, 34, appraiser.good)}) {
        for (int part = 0; part < parts; ++part) {
            agreement.add_unit(good, 3, part < wrong[0] ? 1 : part < wrong[0] + wrong[1] ? 2 : 0);
        }
    }
    CHECK(agreement.kappa() == near(appraiser.kappa, 0.005));
    CHECK(std::round(1000 * agreement.misses.share()) / 10 == Approx(appraiser.miss_percent));
    CHECK(std::round(1000 * agreement.false_alarms.share()) / 10 == Approx(appraiser.false_alarm_percent));
    const auto& effective = agreement.effectiveness;
    CHECK(std::array{std::round(100 * effective.bounds().low), std::round(100 * effective.share()),
                     std::round(100 * effective.bounds().high)} == appraiser.effective_percent);
    CHECK(agreement.kappa_bounds().low < agreement.kappa());
    CHECK(agreement.kappa_bounds().high > agreement.kappa());
}

TEST_CASE("kappa is the agreement beyond chance") {
    Agreement agreement;
    for (int unit = 0; unit < 50; ++unit) {
        agreement.add_unit(unit >= 16, 3, unit < 3 || unit >= 45 ? 1 : 0);
    }
    const double by_chance = (48.0 * 50 + 102.0 * 100) / (150 * 150);
    CHECK(agreement.kappa() == Approx((142.0 / 150 - by_chance) / (1 - by_chance)));

    Agreement passes_all;
    passes_all.add_unit(true, 97, 0);
    passes_all.add_unit(false, 3, 3);
    CHECK(passes_all.kappa() == near(0, 1e-12));
}

TEST_CASE("a study is qualified only when its bounds meet the limits too") {
    CHECK(analyse(faultless(25, 25, 9)).outcome() == Outcome::qualified);
    CHECK(analyse(faultless(25, 25, 3)).outcome() == Outcome::conditional);

    auto study = faultless(25, 25, 4);
    const auto miss = [&](int run) { (study.runs.rbegin() + run)->verdict = Verdict::pass; };
    miss(0);
    miss(1);
    CHECK(analyse(study).outcome() == Outcome::conditional);
    miss(2);
    const auto analysis = analyse(study);
    CHECK(analysis.outcome() == Outcome::failed);
    CHECK(analysis.all.effectiveness.count == 49);
    REQUIRE(analysis.disagreements.size() == 1);
    CHECK(analysis.disagreements[0].wrong.count == 3);

    // A marginal unit is shown apart, but still counts.
    study.references.back().marginal = true;
    CHECK(analyse(study).clear.misses.count == 0);
    CHECK(analyse(study).outcome() == Outcome::failed);
}

TEST_CASE("retakes count in nothing else and a wide gauge fails a study that judged every unit right") {
    auto study = faultless(25, 25, 8);
    study.tolerances = {{Quantity::spot, 0.3}};
    const double error = GENERATE(0.002, 0.01, 0.02);
    for (std::size_t run = 0; run < study.runs.size(); ++run) {
        const int unit = study.runs[run].reference;
        const double size = study.references[unit].known[Quantity::spot] = 0.012 * (unit + 1);
        study.runs[run].measured[Quantity::spot] = size + 0.001 + (run % 2 == 0 ? error : -error);
    }
    study.runs.insert(study.runs.begin(), 7, {49, 0, Verdict::retake});
    const auto analysis = analyse(study);
    CHECK(analysis.retakes.count == 7);
    CHECK(analysis.all.misses.of == 200);
    CHECK(analysis.capabilities.at(0).share() == Approx(6 * error * std::sqrt(8.0 / 7) / 0.3));
    CHECK(analysis.biases.at(0).mean == Approx(0.001));
    CHECK(analysis.outcome() == (error < 0.005   ? Outcome::qualified
                                 : error < 0.015 ? Outcome::conditional
                                                 : Outcome::failed));
    // The unit of exactly 0.3 mm is good, and in the last class below the limit.
    for (const auto& sizes : analysis.detections.at(0).classes) {
        CHECK(sizes.rejected.share() == (sizes.to > 0.301 ? 1 : 0));
    }
}
