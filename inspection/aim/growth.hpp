#pragma once

#include <map>
#include <optional>
#include <span>

#include "inspection/aim/patch.hpp"

namespace lcdqc::aiming {

/// A pose that takes in patch after patch, always the one whose place is least in doubt. It points at the patches.
class Growth {
public:
    /// `sign` is 1 where a driven dot is higher in the signal, else -1.
    Growth(const Pose& start, double sign);

    /// Fits to patches that the pose already nearly runs through, and drops those of them that are not there.
    void settle(const View& signal, std::span<const Patch> patches);
    /// Searches for each of the patches not yet held, and gives up when most are not there.
    void spread(const View& signal, std::span<const Patch> patches, double least_correlation);

    [[nodiscard]] const Pose& pose() const { return pose_; }
    [[nodiscard]] bool holds(const Patch& patch) const { return sightings_.contains(&patch); }
    [[nodiscard]] int held() const { return static_cast<int>(sightings_.size()); }
    /// The sum of the held patches' correlations, each by its worth.
    [[nodiscard]] double support() const;
    /// The standard deviation of the place of a block of dots, in dots.
    [[nodiscard]] double doubt_dots(cv::Rect dots) const;

private:
    using Slopes = cv::Matx<double, 6, Pose::count>;

    void linearise();
    void solve();
    /// `waiting` has room for each patch's doubt.
    void take_in(const View& signal, std::vector<std::pair<double, const Patch*>> waiting, double least_correlation);
    [[nodiscard]] double least_contrast() const;
    [[nodiscard]] Slopes slopes(cv::Rect dots, const Sighting& sighting) const;
    [[nodiscard]] cv::Matx22d doubt(cv::Rect dots) const;

    Pose pose_;
    double sign_;
    Pose::Terms usual_;
    Pose::Terms leeway_;
    Pose::Matrix covariance_;  ///< In leeways.
    Placement placement_;
    std::array<Placement, Pose::count> nudged_;
    /// Ordered by place, so that sums do not depend on where patches lie in memory.
    struct ByPlace {
        bool operator()(const Patch* a, const Patch* b) const {
            return std::pair(a->dots().y, a->dots().x) < std::pair(b->dots().y, b->dots().x);
        }
    };
    std::map<const Patch*, Sighting, ByPlace> sightings_;
};

/// Below this, a lit patch is taken not to be there.
inline constexpr double lit_correlation = 0.6;

}  // namespace lcdqc::aiming
