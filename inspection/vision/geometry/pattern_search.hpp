#pragma once

#include <opencv2/core.hpp>
#include <vector>

#include "inspection/vision/geometry/grid_map.hpp"

namespace lcdqc {

/// Looks for patches of the pattern `values` within `reach_mm` of where `map` puts them.
/// A patch may be tied to two places, since a faulty module can show the same dots twice.
std::vector<Tie> find_patches(const cv::Mat1f& signal, const cv::Mat1f& values, const Glass& glass, const GridMap& map,
                              double reach_mm);

/// The ways of seating the glass, by turning and shifting `map`, that several ties agree on. The likeliest is first.
std::vector<GridMap> agreed_seatings(const std::vector<Tie>& ties, const Glass& glass, const GridMap& map);

}  // namespace lcdqc
