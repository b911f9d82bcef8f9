#include "inspection/aim/growth.hpp"

#include <algorithm>

#include "inspection/vision/image/statistics.hpp"

namespace lcdqc::aiming {
namespace {

constexpr double nudge_leeways = 1e-4;
constexpr int solve_rounds = 2;
/// A patch must correlate this well to count in each round of settling, while the pose is still closing in.
constexpr std::array settle_correlations{0.25, 0.4, 0.5, lit_correlation};
constexpr double outlier_chi_square = 20;
constexpr double sure_dots = 0.3;             // all patches as sure as this are taken in at once
constexpr double least_contrast_share = 0.3;  // a fainter likeness is the glass's own structure, and no lit dot
constexpr double strong_contrast_quantile = 0.75;
constexpr int spare_misses = 4;
constexpr int misses_per_hit = 2;

}  // namespace

Growth::Growth(const Pose& start, double sign)
    : pose_(start), sign_(sign), usual_(start.usual()), leeway_(start.leeway()), covariance_(Pose::Matrix::eye()) {
    linearise();
}

void Growth::linearise() {
    placement_ = pose_.placement();
    for (int term = 0; term < Pose::count; ++term) {
        auto pose = pose_;
        pose.terms[term] += nudge_leeways * leeway_[term];
        nudged_[term] = pose.placement();
    }
}

Growth::Slopes Growth::slopes(cv::Rect dots, const Sighting& sighting) const {
    const auto miss = sighting.miss(affine_at(dots, placement_));
    Slopes slopes;
    for (int term = 0; term < Pose::count; ++term) {
        const auto change = (sighting.miss(affine_at(dots, nudged_[term])) - miss) / nudge_leeways;
        for (int row = 0; row < Slopes::rows; ++row) {
            slopes(row, term) = change[row];
        }
    }
    return slopes;
}

void Growth::solve() {
    for (int round = 0; round < solve_rounds; ++round) {
        auto normal = Pose::Matrix::eye();
        auto pull = (usual_ - pose_.terms).div(leeway_);
        for (const auto& [patch, sighting] : sightings_) {
            const auto miss = sighting.miss(patch->affine(placement_));
            // A newcomer is far off until the pose has moved to it, so only later rounds can tell an outlier.
            const double trust = round == 0 ? 1 : 1 / (1 + miss.dot(sighting.weight * miss) / outlier_chi_square);
            const auto slope = slopes(patch->dots(), sighting);
            const auto weighted = slope.t() * sighting.weight * trust;
            normal += weighted * slope;
            pull -= weighted * miss;
        }
        covariance_ = normal.inv(cv::DECOMP_CHOLESKY);
        pose_.terms += (covariance_ * pull).mul(leeway_);
        linearise();
    }
    if (!pose_.plausible()) {
        sightings_.clear();
    }
}

cv::Matx22d Growth::doubt(cv::Rect dots) const {
    const auto slope = slopes(dots, {.looked = affine_at(dots, placement_)});
    const cv::Matx66d all = slope * covariance_ * slope.t();
    return {all(2, 2), all(2, 5), all(5, 2), all(5, 5)};
}

double Growth::doubt_dots(cv::Rect dots) const {
    return std::sqrt(cv::trace(doubt(dots)));
}

double Growth::support() const {
    double sum = 0;
    for (const auto& [patch, sighting] : sightings_) {
        sum += sighting.correlation * patch->worth();
    }
    return sum;
}

double Growth::least_contrast() const {
    std::vector<float> contrasts;
    for (const auto& [patch, sighting] : sightings_) {
        contrasts.push_back(static_cast<float>(sighting.contrast));
    }
    return least_contrast_share * quantile(contrasts, strong_contrast_quantile);
}

void Growth::settle(const View& signal, std::span<const Patch> patches) {
    for (const double least_correlation : settle_correlations) {
        for (const auto& patch : patches) {
            sightings_.erase(&patch);
            if (auto sighting = patch.sight(signal, sign_, patch.affine(placement_));
                sighting.correlation >= least_correlation) {
                sightings_.emplace(&patch, sighting);
            }
        }
        std::erase_if(sightings_,
                      [least = least_contrast()](const auto& held) { return held.second.contrast < least; });
        if (sightings_.empty()) {
            return;
        }
        solve();
    }
}

void Growth::spread(const View& signal, std::span<const Patch> patches, double least_correlation) {
    // A plain stroke that is missing finds some edge to match, unless the others have fixed its place first.
    for (const bool distinctive : {true, false}) {
        std::vector<std::pair<double, const Patch*>> waiting;
        for (const auto& patch : patches) {
            if (!holds(patch) && (patch.distinctive() || patch.kind() == Patch::Kind::unlit) == distinctive) {
                waiting.emplace_back(0, &patch);
            }
        }
        take_in(signal, std::move(waiting), least_correlation);
    }
}

void Growth::take_in(const View& signal, std::vector<std::pair<double, const Patch*>> waiting,
                     double least_correlation) {
    int misses = 0;
    while (!waiting.empty() && held() > 0 && misses <= spare_misses + misses_per_hit * held()) {
        for (auto& [doubt_of, patch] : waiting) {
            doubt_of = doubt_dots(patch->dots());
        }
        std::ranges::sort(waiting, std::greater{});
        const int before = held();
        const double least_contrast = this->least_contrast();
        do {
            const auto& patch = *waiting.back().second;
            waiting.pop_back();
            const auto sighting =
                patch.sight(signal, sign_, patch.search(signal, sign_, patch.affine(placement_), doubt(patch.dots())));
            if (sighting.correlation >= least_correlation &&
                (patch.kind() == Patch::Kind::unlit || sighting.contrast >= least_contrast)) {
                sightings_.emplace(&patch, sighting);
            } else {
                ++misses;
            }
        } while (!waiting.empty() &&
                 (waiting.back().first < sure_dots || (held() == before && misses % spare_misses != 0)));
        if (held() > before) {
            solve();
        }
    }
}

}  // namespace lcdqc::aiming
