#pragma once

#include <vector>

#include "inspection/vision/marks/transmission.hpp"

namespace lcdqc {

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

/// Whether the shadow is as sharp as something on the glass, or as large as a blotch.
bool could_be_a_mark(const Dust& shadow, double blur_px, double pixel_mm);

/// Divides `light`, which covers `area` of the frame, by each shadow that is still there.
/// Where one lets too little through to see by, `judged` is cleared.
void take_out_dust(const std::vector<Dust>& dust, cv::Rect area, cv::Mat1f& light, cv::Mat1b& judged);

}  // namespace lcdqc
