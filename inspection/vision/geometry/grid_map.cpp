#include "inspection/vision/geometry/grid_map.hpp"

#include <opencv2/imgproc.hpp>

#include "inspection/vision/image/statistics.hpp"

namespace lcdqc {
namespace {

constexpr int fit_rounds = 6;
constexpr double outlier_medians = 4;  // a tie this many times further off than the typical one is left out

cv::Point2d transformed(const cv::Matx33d& matrix, cv::Point2d point) {
    const double depth = 1 / (matrix(2, 0) * point.x + matrix(2, 1) * point.y + matrix(2, 2));
    return {(matrix(0, 0) * point.x + matrix(0, 1) * point.y + matrix(0, 2)) * depth,
            (matrix(1, 0) * point.x + matrix(1, 1) * point.y + matrix(1, 2)) * depth};
}

/// Small changes to a map, each of about the same effect, about the middle of the ties.
struct Adjustment {
    using Amounts = cv::Vec<double, 9>;
    enum Term { across, down, turn, zoom, stretch, shear, lean_across, lean_down, distortion };

    cv::Point2d middle_mm;
    double reach_mm = 0;

    [[nodiscard]] GridMap applied(const GridMap& map, const Amounts& by) const {
        const cv::Matx33d to_mm(reach_mm, 0, middle_mm.x, 0, reach_mm, middle_mm.y, 0, 0, 1);
        const double cos = std::cos(by[turn]) + by[zoom];
        const double sin = std::sin(by[turn]);
        const cv::Matx33d change(cos + by[stretch], by[shear] - sin, by[across], by[shear] + sin, cos - by[stretch],
                                 by[down], by[lean_across], by[lean_down], 1);
        auto lens = map.lens();
        lens.distortion += by[distortion];
        return {map.perspective() * to_mm * change * to_mm.inv(), lens};
    }
};

int term_count(Freedom freedom) {
    switch (freedom) {
        case Freedom::seating: return Adjustment::turn + 1;
        case Freedom::perspective: return Adjustment::lean_down + 1;
        default: return Adjustment::distortion + 1;
    }
}

/// One Gauss-Newton step.
GridMap improve(const GridMap& map, const std::vector<Tie>& ties, const Adjustment& adjustment, int terms, bool trim) {
    constexpr double nudge = 1e-6;
    constexpr double damping = 1e-9;  // keeps a term that the ties say nothing of where it is
    std::vector<GridMap> nudged;
    for (int term = 0; term < terms; ++term) {
        Adjustment::Amounts by;
        by[term] = nudge;
        nudged.push_back(adjustment.applied(map, by));
    }
    std::vector<float> misses;
    misses.reserve(ties.size());
    for (const auto& tie : ties) {
        misses.push_back(static_cast<float>(cv::norm(tie.pixel - map.to_pixel(tie.mm))));
    }
    const double cut_px = outlier_medians * median(misses) + 1e-6;

    cv::Matx<double, 9, 9> normal;
    Adjustment::Amounts pull;
    for (std::size_t index = 0; index < ties.size(); ++index) {
        const double off = misses[index] / cut_px;
        const double weight = trim ? square(std::max(1 - square(off), 0.0)) : 1 / (1 + square(off));
        const auto pixel = map.to_pixel(ties[index].mm);
        cv::Matx<double, 9, 2> slope;
        for (int term = 0; term < terms; ++term) {
            const auto moved = (nudged[term].to_pixel(ties[index].mm) - pixel) / nudge;
            slope(term, 0) = moved.x;
            slope(term, 1) = moved.y;
        }
        normal += weight * slope * slope.t();
        pull += weight * slope * cv::Vec2d(ties[index].pixel - pixel);
    }
    normal += cv::Matx<double, 9, 9>::eye() * (damping * cv::trace(normal));
    return adjustment.applied(map, normal.solve(pull, cv::DECOMP_CHOLESKY));
}

}  // namespace

Quad corners_of(const cv::Rect2d& area) {
    return {{area.tl(), {area.br().x, area.y}, area.br(), {area.x, area.br().y}}};
}

Quad active_corners(const Glass& glass) {
    return corners_of({0, 0, glass.x.active_mm(), glass.y.active_mm()});
}

Quad view_corners(const Glass& glass) {
    return corners_of({-glass.x.margin_mm(), -glass.y.margin_mm(), glass.x.view_mm, glass.y.view_mm});
}

Lens Lens::of_frame(cv::Size frame, double distortion) {
    return {.centre = {(frame.width - 1) / 2.0, (frame.height - 1) / 2.0},
            .radius_px = std::hypot(frame.width, frame.height) / 2,
            .distortion = distortion};
}

cv::Point2d Lens::distort(cv::Point2d ideal) const {
    const auto out = ideal - centre;
    return centre + out * (1 + distortion / square(radius_px) * out.ddot(out));
}

cv::Point2d Lens::undistort(cv::Point2d pixel) const {
    auto ideal = pixel;
    for (int round = 0; round < 5; ++round) {
        ideal += pixel - distort(ideal);
    }
    return ideal;
}

GridMap::GridMap(const cv::Matx33d& mm_to_ideal, const Lens& lens)
    : perspective_(mm_to_ideal), inverse_(mm_to_ideal.inv()), lens_(lens) {}

GridMap GridMap::from_corners(const Quad& mm, const Quad& pixels, const Lens& lens) {
    std::array<cv::Point2f, 4> from;
    std::array<cv::Point2f, 4> to;
    for (std::size_t corner = 0; corner < from.size(); ++corner) {
        from[corner] = mm[corner];
        to[corner] = lens.undistort(pixels[corner]);
    }
    return {cv::getPerspectiveTransform(from.data(), to.data()), lens};
}

cv::Point2d GridMap::to_pixel(cv::Point2d mm) const {
    return lens_.distort(transformed(perspective_, mm));
}

Quad GridMap::to_pixels(const Quad& mm) const {
    return {to_pixel(mm[0]), to_pixel(mm[1]), to_pixel(mm[2]), to_pixel(mm[3])};
}

cv::Point2d GridMap::to_mm(cv::Point2d pixel) const {
    return transformed(inverse_, lens_.undistort(pixel));
}

double GridMap::pixel_mm_at(cv::Point2d mm) const {
    constexpr double step_mm = 0.01;
    const auto pixel = to_pixel(mm);
    const auto across = to_pixel({mm.x + step_mm, mm.y}) - pixel;
    const auto down = to_pixel({mm.x, mm.y + step_mm}) - pixel;
    return step_mm / std::sqrt(std::abs(across.cross(down)));
}

GridMap GridMap::shrunk(double factor) const {
    const double shift = 0.5 / factor - 0.5;
    const cv::Matx33d shrink(1 / factor, 0, shift, 0, 1 / factor, shift, 0, 0, 1);
    return {shrink * perspective_, {transformed(shrink, lens_.centre), lens_.radius_px / factor, lens_.distortion}};
}

GridMap GridMap::cropped(cv::Point2d corner) const {
    const cv::Matx33d shift(1, 0, -corner.x, 0, 1, -corner.y, 0, 0, 1);
    return {shift * perspective_, {lens_.centre - corner, lens_.radius_px, lens_.distortion}};
}

GridMap fit_map(const GridMap& start, const std::vector<Tie>& ties, Freedom freedom) {
    if (ties.size() < 2) {
        return start;
    }
    Adjustment adjustment;
    for (const auto& tie : ties) {
        adjustment.middle_mm += tie.mm / static_cast<double>(ties.size());
    }
    for (const auto& tie : ties) {
        adjustment.reach_mm = std::max(adjustment.reach_mm, cv::norm(tie.mm - adjustment.middle_mm));
    }
    auto map = start;
    for (int round = 0; round < fit_rounds; ++round) {
        map = improve(map, ties, adjustment, term_count(freedom), round >= fit_rounds / 2);
    }
    return map;
}

Raster Raster::over_dots(const Glass& glass, double samples_per_dot, double border_mm) {
    const cv::Point2d step(glass.x.dot_pitch_mm / samples_per_dot, glass.y.dot_pitch_mm / samples_per_dot);
    const cv::Size size(cvCeil((glass.x.active_mm() + 2 * border_mm) / step.x),
                        cvCeil((glass.y.active_mm() + 2 * border_mm) / step.y));
    return {.first_mm = {(glass.x.active_mm() - (size.width - 1) * step.x) / 2,
                         (glass.y.active_mm() - (size.height - 1) * step.y) / 2},
            .step_mm = step,
            .size = size};
}

Raster Raster::over(const cv::Rect2d& area_mm, double step_mm, double inset_mm) {
    const cv::Point2d span(area_mm.width - 2 * inset_mm, area_mm.height - 2 * inset_mm);
    const cv::Size steps(std::max(cvCeil(span.x / step_mm), 1), std::max(cvCeil(span.y / step_mm), 1));
    return {.first_mm = area_mm.tl() + cv::Point2d(inset_mm, inset_mm),
            .step_mm = {span.x / steps.width, span.y / steps.height},
            .size = steps + cv::Size(1, 1)};
}

cv::Mat2f pixels_of(const GridMap& map, const std::vector<double>& xs_mm, const std::vector<double>& ys_mm) {
    cv::Mat2f pixels(static_cast<int>(ys_mm.size()), static_cast<int>(xs_mm.size()));
    for (int row = 0; row < pixels.rows; ++row) {
        auto* out = pixels.ptr<cv::Point2f>(row);
        for (int column = 0; column < pixels.cols; ++column) {
            out[column] = map.to_pixel({xs_mm[column], ys_mm[row]});
        }
    }
    return pixels;
}

cv::Mat2f pixels_of(const GridMap& map, const Raster& raster) {
    std::vector<double> xs_mm(raster.size.width);
    std::vector<double> ys_mm(raster.size.height);
    std::ranges::generate(xs_mm, [&, column = 0]() mutable { return raster.at(column++, 0).x; });
    std::ranges::generate(ys_mm, [&, row = 0]() mutable { return raster.at(0, row++).y; });
    return pixels_of(map, xs_mm, ys_mm);
}

cv::Mat rectify(const cv::Mat& image, const GridMap& map, const Raster& raster) {
    cv::Mat upright;
    cv::remap(image, upright, pixels_of(map, raster), cv::noArray(), cv::INTER_LINEAR, cv::BORDER_REPLICATE);
    return upright;
}

cv::Mat1f project(const cv::Mat1f& picture, const Raster& raster, const GridMap& map, cv::Rect area, int stride) {
    // The map bends so little that a coarse lattice of it interpolates to a thousandth of a pixel.
    constexpr int lattice_px = 16;
    const int fine_per_coarse = std::max(lattice_px / stride, 1);
    const int coarse_px = stride * fine_per_coarse;
    const auto origin = area.tl() - cv::Point(coarse_px, coarse_px);  // cv::resize is flat in the outer half cell
    cv::Mat2f places(area.height / coarse_px + 3, area.width / coarse_px + 3);
    for (int row = 0; row < places.rows; ++row) {
        for (int column = 0; column < places.cols; ++column) {
            const auto mm =
                map.to_mm({origin.x + (column + 0.5) * coarse_px - 0.5, origin.y + (row + 0.5) * coarse_px - 0.5}) -
                raster.first_mm;
            places(row, column) = cv::Vec2d(mm.x / raster.step_mm.x, mm.y / raster.step_mm.y);
        }
    }
    cv::resize(places, places, places.size() * fine_per_coarse);
    cv::Mat1f seen;
    cv::remap(picture, seen, places, cv::noArray(), cv::INTER_LINEAR, cv::BORDER_REPLICATE);
    if (stride > 1) {
        cv::resize(seen, seen, seen.size() * stride);
    }
    return seen(area - origin);
}

}  // namespace lcdqc
