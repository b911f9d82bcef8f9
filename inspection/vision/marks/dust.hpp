#pragma once

#include <vector>

#include "inspection/standard/judgement.hpp"
#include "inspection/vision/marks/transmission.hpp"

namespace lcdqc {

/// Dust is never in focus, so it never blocks more of the light than this; dirt on the glass does.
inline constexpr double most_dust_opacity = 0.6;

/// Finds the shadows that fall on the same pixels in every capture.
class DustFinder {
public:
    explicit DustFinder(cv::Size frame);
    /// Measured at `Scale::dust`.
    void add(const Transmission& capture);
    [[nodiscard]] std::vector<Dust> shadows(double pixel_mm) const;

private:
    cv::Mat1f clearest_;
    cv::Mat1f sum_;
    cv::Mat1b count_;
};

/// Whether the shadow is as dark as a spot, shaped like a line or a bubble, or as large as a blotch.
bool could_be_a_mark(const Dust& shadow, double blur_px, double pixel_mm);

/// Whether something of dust's size falls on pixels that every golden sample had on its bezel, or nearly.
bool may_be_unknown_dust(const Place& place, const GridMap& map, const Rig& rig);

/// Divides `light`, which covers `area` of the frame, by each shadow that is still there.
/// Where one lets too little through to see by, `judged` is cleared.
void take_out_dust(const std::vector<Dust>& dust, cv::Rect area, cv::Mat1f& light, cv::Mat1b& judged);

}  // namespace lcdqc
