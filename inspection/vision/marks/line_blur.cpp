#include "inspection/vision/marks/line_blur.hpp"

#include <algorithm>
#include <numeric>

#include "inspection/vision/image/statistics.hpp"

namespace lcdqc {
namespace {

constexpr int dots_each_way = 16;
constexpr std::size_t near_edges = 96;
constexpr std::size_t least_edges = 12;
constexpr int bins_per_sigma = 2;
constexpr int steps_per_bin = 4;
constexpr int reach_sigmas = 4;  // about as far from its edge as a mark's shadow is gathered
constexpr double clean_px = 4;   // beyond that, where clean glass is read

}  // namespace

EdgeShape::EdgeShape(double sigma_px, const std::vector<EdgeSample>& half_edges) : sigma_px_(sigma_px) {
    // Only the difference from the Gaussian is binned, so that a bin adds no blur and an empty one does no harm.
    constexpr int beyond = reach_sigmas * bins_per_sigma;
    std::array<std::vector<float>, beyond + 1> bins;
    for (const auto& [distance_px, light] : half_edges) {
        if (distance_px < reach_px() + clean_px) {
            bins.at(std::min(cvRound(distance_px / sigma_px * bins_per_sigma), beyond))
                .push_back(static_cast<float>(light - blurred_edge(distance_px, sigma_px)));
        }
    }
    std::array<double, beyond + 2> misfits{};
    std::transform(bins.begin() + 1, bins.end(), misfits.begin() + 1, middle_mean);
    const double full = std::max(0.5 + misfits[beyond], 0.25);
    for (int step = 0; step <= beyond * steps_per_bin; ++step) {
        const int bin = step / steps_per_bin;
        const double in_bins = static_cast<double>(step) / steps_per_bin;
        const double light =
            blurred_edge(in_bins, bins_per_sigma) + std::lerp(misfits.at(bin), misfits.at(bin + 1), in_bins - bin);
        rise_.push_back(0.5 + (light - 0.5) / (2 * full));
    }
}

double EdgeShape::reach_px() const {
    return reach_sigmas * sigma_px_;
}

double EdgeShape::rise_at(double distance_px) const {
    const double steps = std::abs(distance_px) / sigma_px_ * bins_per_sigma * steps_per_bin;
    const auto step = static_cast<std::size_t>(steps);
    const double rise =
        step + 1 < rise_.size() ? std::lerp(rise_[step], rise_[step + 1], steps - std::floor(steps)) : 1;
    return distance_px < 0 ? 1 - rise : rise;
}

LineBlur::LineBlur(cv::Mat checker_luma, const GridMap& map, const Glass& glass, double rig_blur_px)
    : checker_luma_(std::move(checker_luma)),
      map_(map),
      edges_(checker_edges(glass, dots_each_way)),
      rig_blur_px_(rig_blur_px) {}

const std::optional<LineBlur::HalfEdge>& LineBlur::half_edge(std::size_t index) {
    const auto [entry, is_new] = fitted_.try_emplace(index);
    if (is_new) {
        const auto samples = samples_of(checker_luma_, map_, edges_[index]);
        if (const auto fit = fit_edge(samples)) {
            HalfEdge half{fit->sigma_px};
            for (const auto& [distance_px, light] : samples) {
                if (distance_px >= fit->offset_px) {
                    half.rise.push_back({distance_px - fit->offset_px, (light - fit->low) / fit->step});
                }
            }
            entry->second = std::move(half);
        }
    }
    return entry->second;
}

EdgeShape LineBlur::at(cv::Point2d mm) {
    std::vector<std::size_t> nearest(edges_.size());
    std::iota(nearest.begin(), nearest.end(), 0);
    std::ranges::stable_sort(nearest, {}, [&](std::size_t index) { return cv::norm(edges_[index].mm - mm); });
    nearest.resize(near_edges);
    std::vector<float> sigmas;
    std::vector<EdgeSample> rise;
    for (const auto index : nearest) {
        if (const auto& half = half_edge(index)) {
            sigmas.push_back(static_cast<float>(half->sigma_px));
            rise.insert(rise.end(), half->rise.begin(), half->rise.end());
        }
    }
    return sigmas.size() < least_edges ? EdgeShape(rig_blur_px_) : EdgeShape(median(sigmas), rise);
}

}  // namespace lcdqc
