#pragma once

#include <optional>

#include "inspection/aim/pose.hpp"
#include "inspection/aim/view.hpp"

namespace lcdqc::aiming {

/// The cells in which every dot is lit alike.
std::vector<cv::Rect> solid_cells(const cv::Mat1f& drive, const Glass& glass);

/// A solid block looks the same with a row fewer, so its edges cannot say how many dots it has. The fine lines between
/// the dots can. This lays the grid on them, keeping the dots about `anchor` where they are.
/// Nothing if the lines do not show. `signal` rises with `drive`.
std::optional<Placement> lock_to_lattice(const View& signal, const cv::Mat1f& drive, const Placement& start,
                                         cv::Point anchor);

}  // namespace lcdqc::aiming
