#include "inspection/vision/light/blotches.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/image/statistics.hpp"
#include "inspection/vision/light/lighting.hpp"

namespace lcdqc {
namespace {

constexpr double cell_mm = 0.5;
constexpr std::array surroundings_cells{4, 8, 12};
constexpr double least_hiding_mark_mm = 0.4;

Raster cells_of(const Glass& glass) {
    return Raster::over({view_corners(glass)[0], view_corners(glass)[2]}, cell_mm, cell_mm / 2);
}

cv::Mat1f about_one(const cv::Mat1f& light) {
    return light / median(values_of(light, light > 0));
}

cv::Mat1f glass_shading(const Transmission& plain, const Raster& cells, const Rig& rig) {
    const auto& fine = plain.raster;
    const cv::Matx23d to_fine(cells.step_mm.x / fine.step_mm.x, 0,
                              (cells.first_mm.x - fine.first_mm.x) / fine.step_mm.x, 0,
                              cells.step_mm.y / fine.step_mm.y, (cells.first_mm.y - fine.first_mm.y) / fine.step_mm.y);
    cv::Mat1f light;
    cv::warpAffine(plain.shading, light, to_fine, cells.size, cv::INTER_LINEAR | cv::WARP_INVERSE_MAP,
                   cv::BORDER_REPLICATE);
    return about_one(light / falloff_on(cells, rig, plain.map));
}

cv::Mat1f dot_shading(cv::Mat1f dots, const cv::Mat1b& sound, const Glass& glass, const Raster& cells) {
    dots.setTo(median(values_of(dots, sound)), sound == 0);
    cv::medianBlur(dots, dots, 3);
    cv::GaussianBlur(dots, dots, {3, 3}, 0, 0, cv::BORDER_REPLICATE);
    const cv::Rect2d active(active_corners(glass)[0], active_corners(glass)[2]);
    cv::Mat1f light = cv::Mat1f::zeros(cells.size);
    for (int row = 0; row < light.rows; ++row) {
        for (int column = 0; column < light.cols; ++column) {
            if (const auto mm = cells.at(column, row); active.contains(mm)) {
                light(row, column) = dots(glass.y.nearest_dot(mm.y), glass.x.nearest_dot(mm.x));
            }
        }
    }
    return about_one(light);
}

/// The light `reach` steps from `cell`, or at the edge of the map if that comes first but is not close.
std::optional<float> light_along(const cv::Mat1f& light, cv::Point cell, cv::Point step, int reach) {
    for (int steps = reach; 2 * steps >= reach; --steps) {
        if (const auto other = cell + step * steps; other.inside({{}, light.size()})) {
            return light(other);
        }
    }
    return std::nullopt;
}

/// How far a cell is from its surroundings `reach` cells away, in the direction where that is least.
/// A slope or a step in the light is level in some direction, so it gives 0.
float standing_out(const cv::Mat1f& light, cv::Point cell, int reach) {
    float least = INFINITY;
    float most = -INFINITY;
    const auto compare = [&](float surroundings) {
        least = std::min(least, light(cell) / surroundings - 1);
        most = std::max(most, light(cell) / surroundings - 1);
    };
    for (const cv::Point step : {cv::Point(1, 0), {0, 1}, {1, 1}, {1, -1}}) {
        const int steps = cvRound(reach / cv::norm(step));
        const auto ahead = light_along(light, cell, step, steps);
        const auto behind = light_along(light, cell, -step, steps);
        if (ahead && behind) {
            compare((*ahead + *behind) / 2);
        } else if (const auto near = ahead ? ahead : behind) {
            // At the edge, a slope shows by going on further in.
            compare(*near);
            compare(2 * *near - light_along(light, cell, ahead ? step : -step, 2 * steps).value_or(*near));
        }
    }
    return least > most ? 0 : std::max(least, 0.0F) + std::min(most, 0.0F);
}

cv::Mat1f patchiness(const cv::Mat1f& light) {
    cv::Mat1f shares = cv::Mat1f::zeros(light.size());
    // Most of any glass is even, and needs no look at its surroundings.
    const int widest = 2 * surroundings_cells.back() + 1;
    cv::Mat1f darkest;
    cv::Mat1f brightest;
    cv::erode(light, darkest, cv::Mat1b::ones(widest, widest));
    cv::dilate(light, brightest, cv::Mat1b::ones(widest, widest));
    std::vector<cv::Point> uneven;
    cv::findNonZero(brightest > 1.03 * darkest, uneven);
    for (const auto& cell : uneven) {
        for (const int reach : surroundings_cells) {
            const float share = standing_out(light, cell, reach);
            shares(cell) = std::abs(share) > std::abs(shares(cell)) ? share : shares(cell);
        }
    }
    return shares;
}

/// `cells.first_mm` is the place of the first cell of `shares`.
void add_patches(const cv::Mat1f& shares, const Raster& cells, Purpose step, double least_share,
                 std::vector<Blotch>& blotches) {
    for (const double sign : {-1.0, 1.0}) {
        const cv::Mat1f strength = shares * sign;
        std::vector<std::vector<cv::Point>> outlines;
        cv::findContours(strength >= least_share / 2, outlines, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
        for (const auto& outline : outlines) {
            const auto box = cv::boundingRect(outline);
            double strongest = 0;
            cv::minMaxLoc(strength(box), nullptr, &strongest);
            const auto mm = cells.at(box.x + (box.width - 1) / 2.0, box.y + (box.height - 1) / 2.0);
            if (strongest >= least_share) {
                blotches.push_back(
                    {{mm.x, mm.y, box.width * cells.step_mm.x, box.height * cells.step_mm.y}, sign * strongest, step});
            }
        }
    }
}

}  // namespace

cv::Size shading_size(const Glass& glass) {
    return cells_of(glass).size;
}

Shading measure_shading(const Transmission& plain, const DotLevels& levels, const DotResponse& response,
                        const Golden& golden) {
    const auto& glass = golden.glass;
    const auto cells = cells_of(glass);
    Shading shading{{plain_step(glass), glass_shading(plain, cells, golden.rig)}};
    // With a line or more of dots missing, the gaps would be taken for patches.
    if (cv::countNonZero(response.stuck) < std::min(glass.rows(), glass.columns())) {
        for (const auto step : {Purpose::all_off, Purpose::all_on}) {
            if (step != plain_step(glass)) {
                shading[step] =
                    dot_shading(levels.dots.at(step) / levels.dots.at(plain_step(glass)), response.sound, glass, cells);
            }
        }
    }
    return shading;
}

std::vector<Blotch> find_blotches(const Shading& unit, const Shading& golden, const std::vector<Mark>& marks,
                                  const Glass& glass, double least_share) {
    std::vector<Blotch> all;
    for (const auto& [step, light] : unit) {
        const auto known = cv::boundingRect(light > 0);
        auto cells = cells_of(glass);
        cells.first_mm = cells.at(known.x, known.y);
        const auto good = golden.find(step);
        add_patches(patchiness(good == golden.end() ? light(known) : cv::Mat1f(light(known) / good->second(known))),
                    cells, step, least_share, all);
    }
    std::ranges::stable_sort(all, std::greater{}, [](const Blotch& blotch) { return std::abs(blotch.share); });

    std::vector<Blotch> blotches;
    for (const auto& blotch : all) {
        const auto apart_mm = [&](const Place& place) {
            return std::hypot(place.x_mm - blotch.place.x_mm, place.y_mm - blotch.place.y_mm);
        };
        const double size_mm = std::max(blotch.place.across_mm, blotch.place.down_mm);
        const auto is_that_mark = [&](const Mark& mark) {
            return mark.kind != Kind::line && !mark.out_of_focus && mark.size_mm > least_hiding_mark_mm &&
                   apart_mm(mark.place) < mark.size_mm && size_mm < 2 * mark.size_mm + 2 * cell_mm;
        };
        const auto is_that_blotch = [&](const Blotch& other) {
            return apart_mm(other.place) < std::max({size_mm, other.place.across_mm, other.place.down_mm}) / 2;
        };
        if (std::ranges::none_of(marks, is_that_mark) && std::ranges::none_of(blotches, is_that_blotch)) {
            blotches.push_back(blotch);
        }
    }
    return blotches;
}

}  // namespace lcdqc
