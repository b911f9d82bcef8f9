#pragma once

#include <vector>

#include "inspection/aim/aim.hpp"
#include "inspection/vision/annotate.hpp"

namespace lcdqc {

/// "photograph-1" for the first: what a finding has in place of a step.
std::string photograph_name(std::size_t index);

/// The same place among the dots, on an axis whose cells have other gaps between them.
double along(double mm, const Axis& from, const Axis& to);

/// Each photograph made square-on, with its cells where the catalog has them.
Exhibit photographs_exhibit(const std::vector<cv::Mat>& images, const std::vector<Aim>& aims, const std::string& module,
                            const Glass& glass);

/// For a photograph in which no glass was found.
Exhibit whole_photograph_exhibit(const cv::Mat& image, const std::string& module, const Glass& glass);

}  // namespace lcdqc
