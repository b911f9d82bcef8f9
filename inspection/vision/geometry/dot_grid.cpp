#include "inspection/vision/geometry/dot_grid.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <optional>

#include "inspection/vision/image/statistics.hpp"

namespace lcdqc {
namespace {

constexpr double fit_samples_per_dot = 4;
constexpr double fit_blur_dots = 0.22;  // wide enough to feel an edge a third of a dot away
constexpr int fit_rounds = 3;
constexpr int tile_samples = 24;
constexpr double min_tile_correlation = 0.6;
constexpr double min_tile_slope = 0.02;  // a tile needs edges both ways to be placed both ways
constexpr double max_shift_dots = 0.5;

/// Row i holds the share of sample i that each dot covers; only a few dots of each row are not 0.
struct Cover {
    static constexpr int reach = 2;
    std::vector<int> first_dot;
    cv::Mat1f shares;

    Cover(const Axis& axis, double first_mm, double step_mm, int samples, double sigma_mm)
        : shares(samples, std::min(2 * reach + 1, axis.dots())) {
        for (int sample = 0; sample < samples; ++sample) {
            const double mm = first_mm + sample * step_mm;
            first_dot.push_back(std::clamp(axis.nearest_dot(mm) - reach, 0, axis.dots() - shares.cols));
            for (int near = 0; near < shares.cols; ++near) {
                const double inside_mm = mm - axis.start_mm(first_dot.back() + near);
                shares(sample, near) = static_cast<float>(blurred_edge(inside_mm, sigma_mm) -
                                                          blurred_edge(inside_mm - axis.dot_size_mm, sigma_mm));
            }
        }
    }

    /// Turns a row for each dot into a row for each sample.
    [[nodiscard]] cv::Mat1f spread_rows(const cv::Mat1f& values) const {
        cv::Mat1f samples(shares.rows, values.cols, 0.0F);
        for (int sample = 0; sample < shares.rows; ++sample) {
            for (int near = 0; near < shares.cols; ++near) {
                const float* in = values[first_dot[sample] + near];
                float* out = samples[sample];
                const float share = shares(sample, near);
                std::transform(in, in + values.cols, out, out,
                               [share](float value, float sum) { return sum + share * value; });
            }
        }
        return samples;
    }
};

/// One tile of the expected picture, ready to be matched: seen = offset + gain * expected(place - shift).
class Tile {
public:
    Tile(cv::Rect area, const std::array<cv::Mat1f, 3>& picture_and_slopes) : area_(area), basis_(3, area.area()) {
        for (int term = 0; term < 3; ++term) {
            const cv::Mat1f part = picture_and_slopes[term](area) - cv::mean(picture_and_slopes[term](area));
            part.reshape(1, 1).copyTo(basis_.row(term));
        }
        cv::mulTransposed(basis_, normal_, false, cv::noArray(), 1, CV_64F);
    }

    [[nodiscard]] bool has_edges() const {
        return std::min(normal_(1, 1), normal_(2, 2)) > square(min_tile_slope) * area_.area();
    }

    [[nodiscard]] cv::Point2d middle() const { return cv::Point2d(area_.tl() + area_.br() - cv::Point(1, 1)) / 2; }

    /// In samples; nothing where the tile does not look as it should.
    [[nodiscard]] std::optional<cv::Point2d> shift_in(const cv::Mat1f& upright) const {
        const cv::Mat1f seen = cv::Mat1f(upright(area_) - cv::mean(upright(area_))).reshape(1, 1);
        const cv::Vec3d pull(seen.dot(basis_.row(0)), seen.dot(basis_.row(1)), seen.dot(basis_.row(2)));
        const cv::Vec3d fit = normal_.solve(pull, cv::DECOMP_CHOLESKY);
        if (fit[0] <= 0 || fit.dot(pull) < square(min_tile_correlation) * seen.dot(seen)) {
            return std::nullopt;
        }
        const cv::Point2d shift(-fit[1] / fit[0], -fit[2] / fit[0]);
        return shift / std::max(1.0, cv::norm(shift) / (max_shift_dots * fit_samples_per_dot));
    }

private:
    cv::Rect area_;
    cv::Mat1f basis_;
    cv::Matx33d normal_;
};

std::vector<Tile> tiles_of(const cv::Mat1f& values, const Glass& glass, const Raster& raster) {
    constexpr double nudge = 0.1;  // samples
    const double sigma_mm = fit_blur_dots * glass.x.dot_pitch_mm;
    const auto drawn = [&](double across, double down) {
        return draw_dots(values, glass, {raster.at(across, down), raster.step_mm, raster.size}, sigma_mm);
    };
    const std::array<cv::Mat1f, 3> terms{drawn(0, 0), (drawn(nudge, 0) - drawn(-nudge, 0)) / (2 * nudge),
                                         (drawn(0, nudge) - drawn(0, -nudge)) / (2 * nudge)};
    const cv::Size count(std::max(raster.size.width / tile_samples, 2), std::max(raster.size.height / tile_samples, 2));
    const auto corner = [&](int column, int row) {
        return cv::Point(column * raster.size.width / count.width, row * raster.size.height / count.height);
    };
    std::vector<Tile> tiles;
    for (int row = 0; row < count.height; ++row) {
        for (int column = 0; column < count.width; ++column) {
            Tile tile({corner(column, row), corner(column + 1, row + 1)}, terms);
            if (tile.has_edges()) {
                tiles.push_back(std::move(tile));
            }
        }
    }
    return tiles;
}

std::vector<double> reading_points_mm(const Axis& axis, int count, double span_share) {
    std::vector<double> points;
    for (int dot = 0; dot < axis.dots(); ++dot) {
        for (int point = 0; point < count; ++point) {
            points.push_back(axis.centre_mm(dot) + (point / (count - 1.0) - 0.5) * span_share * axis.dot_size_mm);
        }
    }
    return points;
}

}  // namespace

cv::Mat1f drive_of(const Bitmap& dots, const Glass& glass) {
    cv::Mat1f drive(dots.rows(), dots.columns());
    for (int row = 0; row < drive.rows; ++row) {
        for (int column = 0; column < drive.cols; ++column) {
            drive(row, column) = static_cast<float>(dots.at(row, column) / (glass.levels - 1.0));
        }
    }
    return drive;
}

cv::Mat1f draw_dots(const cv::Mat1f& values, const Glass& glass, const Raster& raster, double sigma_mm) {
    const Cover across(glass.x, raster.first_mm.x, raster.step_mm.x, raster.size.width, sigma_mm);
    const Cover down(glass.y, raster.first_mm.y, raster.step_mm.y, raster.size.height, sigma_mm);
    return down.spread_rows(across.spread_rows(values.t()).t());
}

GridFit fit_grid(const cv::Mat1f& signal, const cv::Mat1f& values, const Glass& glass, const GridMap& start,
                 Freedom freedom) {
    const auto raster = Raster::over_dots(glass, fit_samples_per_dot, glass.x.dot_pitch_mm / 2);
    const auto tiles = tiles_of(values, glass, raster);
    const double dot_px = glass.x.dot_pitch_mm / start.pixel_mm_at(active_corners(glass)[2] / 2);
    // The frame brings about half a pixel of blur of its own.
    const double sigma_px = std::sqrt(std::max(square(fit_blur_dots * dot_px) - square(0.6), square(0.3)));
    cv::Mat1f soft;
    cv::GaussianBlur(signal, soft, {}, sigma_px);

    GridFit fit{.map = start};
    for (int round = 0; round < fit_rounds; ++round) {
        const cv::Mat1f upright = rectify(soft, fit.map, raster);
        std::vector<Tie> ties;
        for (const auto& tile : tiles) {
            if (const auto shift = tile.shift_in(upright)) {
                const auto seen = tile.middle() + *shift;
                ties.push_back(
                    {raster.at(tile.middle().x, tile.middle().y), fit.map.to_pixel(raster.at(seen.x, seen.y))});
            }
        }
        fit.matched_share =
            static_cast<double>(ties.size()) / static_cast<double>(std::max<std::size_t>(tiles.size(), 1));
        constexpr std::size_t ties_for_perspective = 8;
        fit.map = fit_map(fit.map, ties, ties.size() < ties_for_perspective ? Freedom::seating : freedom);
        std::vector<float> misses_mm;
        misses_mm.reserve(ties.size());
        for (const auto& tie : ties) {
            misses_mm.push_back(static_cast<float>(cv::norm(fit.map.to_mm(tie.pixel) - tie.mm)));
        }
        fit.miss_mm = median(misses_mm);
    }
    return fit;
}

DotReader::DotReader(const Glass& glass, const GridMap& map, int points_each_way, double span_share)
    : DotReader(pixels_of(map, reading_points_mm(glass.x, points_each_way, span_share),
                          reading_points_mm(glass.y, points_each_way, span_share)),
                {glass.columns(), glass.rows()}) {}

DotReader::DotReader(const cv::Mat2f& pixels, cv::Size lattice) : dots_(lattice) {
    cv::convertMaps(pixels, cv::noArray(), whole_pixels_, pixel_fractions_, CV_16SC2);
}

cv::Mat DotReader::points(const cv::Mat& image) const {
    cv::Mat light;
    cv::remap(image, light, whole_pixels_, pixel_fractions_, cv::INTER_LINEAR, cv::BORDER_REPLICATE);
    return light;
}

cv::Mat DotReader::read(const cv::Mat& image) const {
    cv::Mat means;
    cv::resize(points(image), means, dots_, 0, 0, cv::INTER_AREA);
    return means;
}

}  // namespace lcdqc
