#include "inspection/vision/marks/transmission.hpp"

#include <opencv2/imgproc.hpp>

#include "inspection/vision/geometry/dot_grid.hpp"
#include "inspection/vision/image/linear_light.hpp"
#include "inspection/vision/image/statistics.hpp"
#include "inspection/vision/marks/dust.hpp"

namespace lcdqc {
namespace {

constexpr double bezel_clearance_mm = 0.12;
constexpr double bezel_clearance_sigmas = 5;
constexpr double bezel_shadow_mm = 1.0;
constexpr double fine_step_mm = 0.08;
constexpr int fine_per_cell = 3;
constexpr int wide_median_cells = 17;  // 4 mm: wider than any spot, narrower than a backlight's shading
constexpr double wide_log_step = 0.004;
constexpr double opaque_share = 0.3;  // a cell further than this from the wide median is inside a mark
constexpr int grid_tile_px = 96;
constexpr int shading_stride_px = 4;
constexpr float least_light = 1e-5F;

/// The outline of a rectangle of glass in pixels, following the lens's bend.
std::vector<cv::Point> outline_of(const cv::Rect2d& mm, const GridMap& map) {
    constexpr int points_per_side = 16;
    const auto corners = corners_of(mm);
    std::vector<cv::Point> outline;
    for (int side = 0; side < 4; ++side) {
        for (int point = 0; point < points_per_side; ++point) {
            outline.emplace_back(map.to_pixel(corners.at(side) + (corners.at((side + 1) % 4) - corners.at(side)) *
                                                                     point / points_per_side));
        }
    }
    return outline;
}

cv::Rect2d inset(const cv::Rect2d& area, double mm) {
    return {area.x + mm, area.y + mm, area.width - 2 * mm, area.height - 2 * mm};
}

/// How much brighter an idle dot is than the gap beside it: the median of a regression in each tile.
double idle_gain(const cv::Mat1f& light, const cv::Mat1f& cover, const cv::Mat1b& judged) {
    std::vector<float> gains;
    for (int top = 0; top + grid_tile_px <= light.rows; top += grid_tile_px) {
        for (int left = 0; left + grid_tile_px <= light.cols; left += 2 * grid_tile_px) {
            const cv::Rect tile(left, top, grid_tile_px, grid_tile_px);
            const double covered = cv::mean(cover(tile))[0];
            const double variance = cover(tile).dot(cover(tile)) / tile.area() - square(covered);
            if (variance > square(0.15) && cv::countNonZero(judged(tile)) == tile.area()) {
                const double level = cv::mean(light(tile))[0];
                const double slope = (cover(tile).dot(light(tile)) / tile.area() - covered * level) / variance;
                gains.push_back(static_cast<float>(slope / (level - slope * covered + least_light)));
            }
        }
    }
    return std::max(median(gains), -0.9F);
}

void take_out_idle_dots(const PlainView& view, const Glass& glass, const Rig& rig, cv::Mat1f& light,
                        Transmission& result) {
    const double pixel_mm = view.map.pixel_mm_at(active_corners(glass)[2] / 2);
    const auto raster = Raster::over(view.open_mm, pixel_mm);
    // Interpolating the picture adds a sixth of a square pixel of blur.
    const double sigma_mm = pixel_mm * std::sqrt(std::max(square(rig.blur_px) - 1.0 / 6, 0.1));
    const cv::Mat1f every_dot(glass.rows(), glass.columns(), 1.0F);
    auto cover = project(draw_dots(every_dot, glass, raster, sigma_mm), raster, view.map, result.area, 1);
    cover.convertTo(cover, CV_32F, idle_gain(light, cover, result.judged), 1);
    cv::divide(light, cover, light);

    std::vector<cv::Point> lit;
    if (!view.lit_dots.empty()) {
        cv::findNonZero(view.lit_dots, lit);
    }
    for (const auto& dot : lit) {
        const cv::Rect2d box(glass.x.start_mm(dot.x), glass.y.start_mm(dot.y), glass.x.dot_size_mm,
                             glass.y.dot_size_mm);
        cv::fillPoly(result.judged,
                     std::vector{outline_of(inset(box, -bezel_clearance_sigmas * rig.blur_px * pixel_mm), view.map)}, 0,
                     cv::LINE_8, 0, -result.area.tl());
    }
}

/// For each row, its light over that of the first row clear of the bezel's shadow.
cv::Mat1f shadow_by_row(const cv::Mat1f& fine) {
    const int depth = std::min(cvRound(bezel_shadow_mm / fine_step_mm), fine.rows / 4);
    cv::Mat1f shadow(fine.rows, 1, 1.0F);
    for (int row = 0; row < depth; ++row) {
        const int last = fine.rows - 1;
        shadow(row) = median(values_of(fine.row(row) / fine.row(depth)));
        shadow(last - row) = median(values_of(fine.row(last - row) / fine.row(last - depth)));
    }
    return shadow;
}

/// OpenCV's wide median takes only bytes, so it runs on the logarithm of what a broad blur leaves.
cv::Mat1f wide_median(const cv::Mat1f& cells) {
    cv::Mat1f trend;
    cv::GaussianBlur(cells, trend, {}, wide_median_cells / 2.0, 0, cv::BORDER_REPLICATE);
    cv::Mat1f level;
    cv::log(cells / trend, level);
    cv::Mat1b bytes;
    level.convertTo(bytes, CV_8U, 1 / wide_log_step, 128);
    cv::medianBlur(bytes, bytes, wide_median_cells);
    bytes.convertTo(level, CV_32F, wide_log_step, -128 * wide_log_step);
    cv::exp(level, level);
    return level.mul(trend);
}

cv::Mat1f smooth_light(const cv::Mat1f& fine, Scale scale) {
    cv::Mat1f cells;
    cv::resize(fine, cells, {std::max(fine.cols / fine_per_cell, 1), std::max(fine.rows / fine_per_cell, 1)}, 0, 0,
               cv::INTER_AREA);
    const auto wide = wide_median(cells);
    if (scale == Scale::dust) {
        cells = wide;
    } else {
        wide.copyTo(cells, cv::abs(cells - wide) > opaque_share * wide);
        cv::medianBlur(cells, cells, 5);
    }
    cv::GaussianBlur(cells, cells, {3, 3}, 0, 0, cv::BORDER_REPLICATE);
    cv::resize(cells, cells, fine.size());
    return cells;
}

}  // namespace

Transmission measure_transmission(const PlainView& view, const Glass& glass, const Rig& rig, Scale scale) {
    const double pixel_mm = view.map.pixel_mm_at(active_corners(glass)[2] / 2);
    const auto judged_mm =
        inset(view.open_mm, std::max(bezel_clearance_mm, bezel_clearance_sigmas * rig.blur_px * pixel_mm));
    const auto outline = outline_of(judged_mm, view.map);
    Transmission result{.map = view.map,
                        .area = cv::boundingRect(outline_of(view.open_mm, view.map)) & cv::Rect({}, view.luma.size()),
                        .raster = Raster::over(judged_mm, fine_step_mm)};
    result.judged = cv::Mat1b::zeros(result.area.size());
    cv::fillPoly(result.judged, std::vector{outline}, 255, cv::LINE_8, 0, -result.area.tl());

    auto light = to_linear(view.luma(result.area));
    if (view.powered) {
        take_out_idle_dots(view, glass, rig, light, result);
    }
    take_out_dust(rig.dust, result.area, light, result.judged);

    const int block_px = std::max(cvFloor(fine_step_mm / pixel_mm), 1);
    const cv::Size blocks(light.cols / block_px, light.rows / block_px);
    cv::Mat1f small;
    cv::resize(light({{}, blocks * block_px}), small, blocks, 0, 0, cv::INTER_AREA);
    const cv::Mat1f fine =
        rectify(small, view.map.cropped(result.area.tl()).shrunk(block_px), result.raster) + least_light;
    const cv::Mat1f shadow = shadow_by_row(fine) * shadow_by_row(fine.t()).t();
    result.shading = smooth_light(fine / shadow, scale);

    cv::divide(light, project(result.shading.mul(shadow), result.raster, view.map, result.area, shading_stride_px),
               light);
    light.setTo(1, result.judged == 0);
    result.share = light;
    return result;
}

}  // namespace lcdqc
