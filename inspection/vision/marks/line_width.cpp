#include "inspection/vision/marks/line_width.hpp"

#include <algorithm>

#include "inspection/vision/image/statistics.hpp"

namespace lcdqc {
namespace {

constexpr double blur_doubt_share = 0.025;  // a mark does not lie quite in the plane of the dots
constexpr double opaque = 0.95;             // flare and glare fill in even a black fibre
constexpr double opaque_doubt = 0.04;
constexpr double opaque_odds = 3;  // most lines are fibres
constexpr double paling = 0.25;    // of the others, each such step paler is e times rarer
constexpr double least_opacity = 0.05;
constexpr double finest_bright_px = 1;  // nothing bounds a bright line's opacity, so nothing tells finer ones apart
constexpr double width_growth = 1.005;

/// Of a bar between two such edges, with their blur stretched.
double spread_px(double width_px, const EdgeShape& edge, double stretch) {
    constexpr int steps = 24;
    const double half_px = width_px / stretch / 2;
    const double flat_px = std::max(half_px - edge.reach_px(), 0.0);
    const double step_px = (half_px + edge.reach_px() - flat_px) / steps;
    Shadow half;
    half.add(1, flat_px);
    for (int step = 0; step < steps; ++step) {
        const double px = flat_px + (step + 0.5) * step_px;
        half.add(edge.rise_at(px + half_px) - edge.rise_at(px - half_px), step_px);
    }
    return 2 * stretch * half.spread_px();
}

double commonness(double opacity) {
    const double capped = std::min(opacity, 1.0);
    return capped * std::exp((capped - 1) / paling) +
           opaque_odds * std::exp(-square((opacity - opaque) / opaque_doubt) / 2);
}

}  // namespace

void Shadow::add(double depth, double weight) {
    *this += {weight * depth, weight * square(depth), weight * square(depth) * depth};
}

Shadow& Shadow::operator+=(const Shadow& other) {
    return *this = {blocked + other.blocked, squares + other.squares, cubes + other.cubes};
}

Shadow Shadow::over(double length_px) const {
    return {blocked / length_px, squares / length_px, cubes / length_px};
}

double Shadow::spread_px() const {
    return cubes > 0 ? squares * square(squares / cubes) : 0;
}

double line_width_px(const Shadow& shadow, double spread_doubt_share, const EdgeShape& edge, bool bright) {
    if (shadow.blocked <= 0) {
        return 0;
    }
    const double seen_px = shadow.spread_px();
    const double finest_px = bright ? std::min(shadow.blocked, finest_bright_px) : shadow.blocked;
    const double widest_px = std::clamp(2 * seen_px, finest_px, shadow.blocked / least_opacity);
    struct Guess {
        double width_px;
        double misfit;
    };
    std::vector<Guess> guesses;
    for (int step = 0; finest_px * std::pow(width_growth, step) <= widest_px; ++step) {
        const double width_px = finest_px * std::pow(width_growth, step);
        const double expected_px = spread_px(width_px, edge, 1);
        const double doubt_px = std::hypot(spread_px(width_px, edge, 1 + blur_doubt_share) - expected_px,
                                           spread_doubt_share * seen_px + 1e-9);
        guesses.push_back({width_px, square((seen_px - expected_px) / doubt_px) -
                                         2 * std::log(commonness(shadow.blocked / width_px) / doubt_px)});
    }
    const double best = std::ranges::min(guesses, {}, &Guess::misfit).misfit;
    cv::Vec2d sums;
    for (const auto& [width_px, misfit] : guesses) {
        sums += std::exp((best - misfit) / 2) * cv::Vec2d(std::log(width_px), 1);
    }
    return std::exp(sums[0] / sums[1]);
}

}  // namespace lcdqc
