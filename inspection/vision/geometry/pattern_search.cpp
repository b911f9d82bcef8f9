#include "inspection/vision/geometry/pattern_search.hpp"

#include <algorithm>
#include <complex>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/geometry/dot_grid.hpp"

namespace lcdqc {
namespace {

constexpr int samples_per_dot = 3;
constexpr double pattern_blur_dots = 0.25;
const cv::Size patch_dots(12, 8);  // enough never to match by chance, few enough to match when turned by 6 degrees
constexpr int most_patches = 16;
constexpr double min_correlation = 0.55;
constexpr int places_per_patch = 2;
constexpr double agreement_dots = 0.75;
constexpr std::size_t min_agreeing = 3;
constexpr std::size_t most_seatings = 3;

using Complex = std::complex<double>;

Complex complex_of(cv::Point2d point) {
    return {point.x, point.y};
}

/// Which ties lie where the turn and shift that carry the first two would put them.
std::vector<std::size_t> agreeing_with(std::size_t one, std::size_t other, const std::vector<Complex>& from,
                                       const std::vector<Complex>& to, double tolerance_mm) {
    std::vector<std::size_t> agreeing;
    const auto turn = std::polar(1.0, std::arg(to[other] - to[one]) - std::arg(from[other] - from[one]));
    for (std::size_t index = 0; index < from.size(); ++index) {
        if (std::abs(to[one] + turn * (from[index] - from[one]) - to[index]) < tolerance_mm) {
            agreeing.push_back(index);
        }
    }
    return agreeing;
}

}  // namespace

std::vector<Tie> find_patches(const cv::Mat1f& signal, const cv::Mat1f& values, const Glass& glass, const GridMap& map,
                              double reach_mm) {
    const auto raster = Raster::over_dots(glass, samples_per_dot, reach_mm);
    const cv::Mat1f seen = rectify(signal, map, raster);
    const auto expected = draw_dots(values, glass, raster, pattern_blur_dots * glass.x.dot_pitch_mm);
    const cv::Point reach(cvFloor(reach_mm / raster.step_mm.x), cvFloor(reach_mm / raster.step_mm.y));
    const cv::Size dots = raster.size - cv::Size(2 * reach);
    const cv::Size patch(std::min(patch_dots.width * samples_per_dot, dots.width),
                         std::min(patch_dots.height * samples_per_dot, dots.height));
    const int down = std::clamp(cvRound(std::sqrt(most_patches * 1.0 * dots.height / dots.width)), 2, most_patches / 2);
    const int across = most_patches / down;

    std::vector<Tie> ties;
    for (int index = 0; index < across * down; ++index) {
        const cv::Point corner(index % across * (dots.width - patch.width) / (across - 1),
                               index / across * (dots.height - patch.height) / (down - 1));
        cv::Mat1f scores;
        cv::matchTemplate(seen({corner, patch + cv::Size(2 * reach)}), expected({corner + reach, patch}), scores,
                          cv::TM_CCOEFF_NORMED);
        const auto middle_mm = [&](cv::Point shift) {
            return raster.at(corner.x + shift.x + (patch.width - 1) / 2.0,
                             corner.y + shift.y + (patch.height - 1) / 2.0);
        };
        for (int place = 0; place < places_per_patch; ++place) {
            double best = 0;
            cv::Point at;
            cv::minMaxLoc(scores, nullptr, &best, nullptr, &at);
            if (best >= min_correlation) {
                ties.push_back({middle_mm(reach), map.to_pixel(middle_mm(at))});
            }
            cv::circle(scores, at, 2 * samples_per_dot, 0, cv::FILLED);
        }
    }
    return ties;
}

std::vector<GridMap> agreed_seatings(const std::vector<Tie>& ties, const Glass& glass, const GridMap& map) {
    std::vector<Complex> from;
    std::vector<Complex> to;
    for (const auto& tie : ties) {
        from.push_back(complex_of(tie.mm));
        to.push_back(complex_of(map.to_mm(tie.pixel)));
    }
    std::vector<std::vector<std::size_t>> groups;
    for (std::size_t one = 0; one < ties.size(); ++one) {
        for (std::size_t other = 0; other < one; ++other) {
            groups.push_back(agreeing_with(one, other, from, to, agreement_dots * glass.x.dot_pitch_mm));
        }
    }
    std::ranges::stable_sort(groups, std::greater{}, &std::vector<std::size_t>::size);

    std::vector<GridMap> seatings;
    std::vector<bool> used(ties.size());
    for (const auto& group : groups) {
        if (group.size() < min_agreeing || seatings.size() == most_seatings) {
            break;
        }
        if (std::ranges::none_of(group, [&](std::size_t index) { return used[index]; })) {
            std::vector<Tie> agreeing;
            for (const auto index : group) {
                used[index] = true;
                agreeing.push_back(ties[index]);
            }
            seatings.push_back(fit_map(map, agreeing, Freedom::seating));
        }
    }
    return seatings;
}

}  // namespace lcdqc
