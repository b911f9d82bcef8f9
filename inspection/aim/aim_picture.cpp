#include "inspection/aim/aim_picture.hpp"

#include <fmt/format.h>

#include <opencv2/imgproc.hpp>

#include "inspection/aim/view.hpp"

namespace lcdqc {
namespace {

constexpr int width_px = 1400;
constexpr int most_overview_px = 700;
constexpr int legend_px = 44;
constexpr double border_dots = 3;
const cv::Scalar paper(32, 32, 32);
const cv::Scalar grid_colour(255, 0, 255);
const cv::Scalar difference_colour(0, 0, 255);
const cv::Scalar white(255, 255, 255);

cv::Mat3b shrunk(const aiming::View& view) {
    cv::Mat3b picture;
    view.image.convertTo(picture, CV_8U);
    return picture;
}

cv::Mat3b overview(const aiming::Pyramid& photograph, const Aim& aim) {
    const cv::Size2d size = photograph.size();
    const auto view =
        photograph.view(std::min((width_px - 1) / size.width, most_overview_px / size.height), {{}, size});
    auto picture = shrunk(view);
    const auto corners = view.map_of(aim.map).to_pixels(active_corners(aim.glass));
    cv::polylines(picture, std::vector<cv::Point>(corners.begin(), corners.end()), true, grid_colour, 2, cv::LINE_AA);
    cv::circle(picture, corners[0], 6, grid_colour, cv::FILLED, cv::LINE_AA);
    const int spare = width_px - picture.cols;
    cv::Mat3b centred;
    cv::copyMakeBorder(picture, centred, 0, 0, spare / 2, spare - spare / 2, cv::BORDER_CONSTANT, paper);
    return centred;
}

/// Shape as well as colour tells the two kinds apart, and a white edge shows them on any glass.
void mark_difference(cv::Mat3b& picture, cv::Point at, int radius, bool missing) {
    for (const auto& [colour, thickness] : {std::pair(white, 4), std::pair(difference_colour, 2)}) {
        if (missing) {
            cv::circle(picture, at, radius, colour, thickness, cv::LINE_AA);
        } else {
            cv::drawMarker(picture, at, colour, cv::MARKER_TILTED_CROSS, 2 * radius, thickness, cv::LINE_AA);
        }
    }
}

cv::Mat3b square_on(const aiming::Pyramid& photograph, const Aim& aim) {
    const auto& [x, y] = std::pair(aim.glass.x, aim.glass.y);
    const double border_mm = border_dots * x.dot_pitch_mm;
    const double step_mm = (x.active_mm() + 2 * border_mm) / width_px;
    const Raster raster{
        {-border_mm, -border_mm}, {step_mm, step_mm}, {width_px, cvRound((y.active_mm() + 2 * border_mm) / step_mm)}};
    const auto view =
        photograph.view(std::min(1.0, 1 / (step_mm * aim.pixels_per_mm)), cv::Rect({}, photograph.size()));
    cv::Mat3b picture = rectify(shrunk(view), view.map_of(aim.map), raster);

    const auto at = [&](double x_mm, double y_mm) {
        return cv::Point((cv::Point2d(x_mm, y_mm) - raster.first_mm) / step_mm);
    };
    for (int row = 0; row < y.dots(); ++row) {
        for (int column = 0; column < x.dots(); ++column) {
            if (row % y.dots_per_cell == 0 && column % x.dots_per_cell == 0) {
                cv::rectangle(picture, at(x.start_mm(column), y.start_mm(row)),
                              at(x.start_mm(column) + x.cell_size_mm(), y.start_mm(row) + y.cell_size_mm()),
                              grid_colour);
            }
            if (aim.dots.at(row, column) > 0) {
                cv::circle(picture, at(x.centre_mm(column), y.centre_mm(row)), 2, grid_colour, cv::FILLED, cv::LINE_AA);
            }
        }
    }
    for (const auto& dot : aim.differences) {
        mark_difference(picture, at(x.centre_mm(dot.column), y.centre_mm(dot.row)),
                        cvRound(0.6 * x.dot_pitch_mm / step_mm), dot.seen < dot.expected);
    }
    return picture;
}

cv::Mat3b legend(const Aim& aim) {
    cv::Mat3b strip(legend_px, width_px);
    strip.setTo(paper);
    const auto label = [&](int left, const std::string& text) {
        cv::putText(strip, text, {left, legend_px / 2 + 6}, cv::FONT_HERSHEY_SIMPLEX, 0.6, white, 1, cv::LINE_AA);
    };
    cv::circle(strip, {24, legend_px / 2}, 3, grid_colour, cv::FILLED, cv::LINE_AA);
    label(40, "seen lit");
    mark_difference(strip, {170, legend_px / 2}, 8, true);
    label(190, "missing");
    mark_difference(strip, {320, legend_px / 2}, 8, false);
    label(340, "not expected");
    label(540, fmt::format("differences: {}    {:.1f} pixels per mm    blur {:.2f} dots", aim.differences.size(),
                           aim.pixels_per_mm, aim.focus.blur_dots));
    return strip;
}

}  // namespace

cv::Mat3b draw_aim(const cv::Mat& photograph, const Aim& aim) {
    const aiming::Pyramid pyramid(to_plain_colour(photograph));
    cv::Mat3b picture;
    cv::vconcat(std::vector<cv::Mat>{overview(pyramid, aim), square_on(pyramid, aim), legend(aim)}, picture);
    return picture;
}

}  // namespace lcdqc
