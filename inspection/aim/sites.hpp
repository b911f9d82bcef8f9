#pragma once

#include <opencv2/core.hpp>
#include <vector>

#include "inspection/vision/geometry/grid_map.hpp"
#include "patterns/glass.hpp"

namespace lcdqc::aiming {

/// The places that are read: the dots, the gaps between cells, and a rim round them all. They form one lattice, about
/// a dot apart. Gaps and rim are bare glass, so they tell a lit dot from something that lies over the glass.
class Sites {
public:
    enum Kind : std::uint8_t { dot, column_gap, row_gap, rim };

    explicit Sites(const Glass& glass);

    [[nodiscard]] cv::Size size() const { return kinds_.size(); }
    [[nodiscard]] const cv::Mat1b& kinds() const { return kinds_; }
    /// The glass that a block of sites stands for.
    [[nodiscard]] cv::Rect2d area_mm(const cv::Rect& sites) const;

    /// From one value for each dot to one for each site, 0 on bare glass; and back.
    [[nodiscard]] cv::Mat from_dots(const cv::Mat& dots) const;
    [[nodiscard]] cv::Mat to_dots(const cv::Mat& sites) const;

    /// The mean of the middle of each site, in as many channels as the image has.
    [[nodiscard]] cv::Mat read(const cv::Mat& image, const GridMap& map) const;

private:
    struct Line {
        explicit Line(const Axis& axis);

        double pitch_mm;
        std::vector<double> mm;
        std::vector<double> span_mm;
        std::vector<int> site_of_dot;
    };

    Line across_;
    Line down_;
    cv::Mat1b kinds_;
};

/// The marked sites, and all within so many of one.
cv::Mat1b grown(const cv::Mat1b& mask, int by_sites);

}  // namespace lcdqc::aiming
