#include "inspection/aim/sites.hpp"

#include <cstring>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/geometry/dot_grid.hpp"

namespace lcdqc::aiming {

Sites::Line::Line(const Axis& axis) : pitch_mm(axis.dot_pitch_mm) {
    const auto add = [&](double middle_mm, double width_mm) {
        mm.push_back(middle_mm);
        span_mm.push_back(DotReader::clear_share * width_mm);
    };
    const double rim_mm = std::min(axis.dot_pitch_mm - axis.dot_size_mm / 2, axis.margin_mm() / 2);
    const double gap_mm = axis.cell_pitch_mm - axis.cell_size_mm();
    add(-rim_mm, std::min(rim_mm, axis.dot_size_mm));
    for (int index = 0; index < axis.dots(); ++index) {
        if (index > 0 && index % axis.dots_per_cell == 0) {
            add(axis.start_mm(index) - gap_mm / 2, 0);
        }
        site_of_dot.push_back(static_cast<int>(mm.size()));
        add(axis.centre_mm(index), axis.dot_size_mm);
    }
    add(axis.active_mm() + rim_mm, std::min(rim_mm, axis.dot_size_mm));
}

Sites::Sites(const Glass& glass)
    : across_(glass.x), down_(glass.y), kinds_(static_cast<int>(down_.mm.size()), static_cast<int>(across_.mm.size())) {
    kinds_ = rim;
    kinds_({1, 1, kinds_.cols - 2, kinds_.rows - 2}) = row_gap;
    for (const int row : down_.site_of_dot) {
        kinds_({1, row, kinds_.cols - 2, 1}) = column_gap;
        for (const int column : across_.site_of_dot) {
            kinds_(row, column) = dot;
        }
    }
}

cv::Rect2d Sites::area_mm(const cv::Rect& sites) const {
    const auto mm = [&](cv::Point site) { return cv::Point2d(across_.mm[site.x], down_.mm[site.y]); };
    const cv::Point2d half_mm(across_.pitch_mm / 2, down_.pitch_mm / 2);
    return {mm(sites.tl()) - half_mm, mm(sites.br() - cv::Point(1, 1)) + half_mm};
}

cv::Mat Sites::from_dots(const cv::Mat& dots) const {
    cv::Mat sites = cv::Mat::zeros(size(), dots.type());
    for (int row = 0; row < dots.rows; ++row) {
        for (int column = 0; column < dots.cols; ++column) {
            std::memcpy(sites.ptr(down_.site_of_dot[row], across_.site_of_dot[column]), dots.ptr(row, column),
                        dots.elemSize());
        }
    }
    return sites;
}

cv::Mat Sites::to_dots(const cv::Mat& sites) const {
    cv::Mat dots(static_cast<int>(down_.site_of_dot.size()), static_cast<int>(across_.site_of_dot.size()),
                 sites.type());
    for (int row = 0; row < dots.rows; ++row) {
        for (int column = 0; column < dots.cols; ++column) {
            std::memcpy(dots.ptr(row, column), sites.ptr(down_.site_of_dot[row], across_.site_of_dot[column]),
                        dots.elemSize());
        }
    }
    return dots;
}

cv::Mat Sites::read(const cv::Mat& image, const GridMap& map) const {
    const auto points_mm = [](const Line& line) {
        std::vector<double> points;
        for (std::size_t site = 0; site < line.mm.size(); ++site) {
            const double half_mm = line.span_mm[site] / 2;
            points.insert(points.end(), {line.mm[site] - half_mm, line.mm[site], line.mm[site] + half_mm});
        }
        return points;
    };
    return DotReader(pixels_of(map, points_mm(across_), points_mm(down_)), size()).read(image);
}

cv::Mat1b grown(const cv::Mat1b& mask, int by_sites) {
    cv::Mat1b larger;
    cv::dilate(mask, larger, cv::Mat1b(2 * by_sites + 1, 2 * by_sites + 1, 1));
    return larger;
}

}  // namespace lcdqc::aiming
