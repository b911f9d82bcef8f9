#include "inspection/aim/patch.hpp"

#include <opencv2/imgproc.hpp>

#include "inspection/vision/geometry/dot_grid.hpp"
#include "inspection/vision/image/statistics.hpp"

namespace lcdqc::aiming {
namespace {

constexpr double step_dots = 0.5;
constexpr int graphic_columns = 6;  // a graphic module is cut into patches of a character's size
constexpr int graphic_rows = 8;
constexpr int lit_border_samples = 3;    // both sides together; any more would reach the bezel of some modules
constexpr int unlit_border_samples = 6;  // across, to hold both edges of the gaps
constexpr double least_lit_dots = 2.5;
constexpr double least_detail = 1.5;
constexpr double solid_share = 0.6;      // more lit than this, and a character looks like its own cell
constexpr double samples_per_noise = 5;  // blur makes neighbouring samples share their noise
constexpr double most_step_dots = 0.6;
constexpr double most_search_dots = 3;
constexpr double search_deviations = 3;
constexpr double correlation_per_variance = 0.02;  // what a place must gain to be worth being further off
// However clean the picture, shadows and bloom move a patch by about this much.
constexpr double lit_floor_dots = 0.06;
constexpr double unlit_floor_dots = 0.25;
constexpr double floor_reach_dots = 3;

template <typename Pixel>
cv::Mat resample(const cv::Mat_<Pixel>& image, const Affine& to_image, cv::Size size) {
    cv::Mat_<Pixel> out(size);
    const auto within = [](double at, int count) { return std::max(0.0, std::min(count - 1.001, at)); };
    for (int row = 0; row < size.height; ++row) {
        for (int column = 0; column < size.width; ++column) {
            const cv::Vec2d at = to_image * cv::Vec3d(column, row, 1);
            const double x = within(at[0], image.cols);
            const double y = within(at[1], image.rows);
            const Pixel* above = &image(static_cast<int>(y), static_cast<int>(x));
            const Pixel* below = &image(static_cast<int>(y) + 1, static_cast<int>(x));
            const auto right = static_cast<float>(x - static_cast<int>(x));
            const auto down = static_cast<float>(y - static_cast<int>(y));
            out(row, column) = (above[0] + (above[1] - above[0]) * right) * (1 - down) +
                               (below[0] + (below[1] - below[0]) * right) * down;
        }
    }
    return out;
}

Affine moved(const Affine& affine, double across, double down) {
    return affine * cv::Matx33d(1, 0, across, 0, 1, down, 0, 0, 1);
}

cv::Point2d middle_of(cv::Rect dots, const Glass& glass) {
    return cv::Point2d(glass.x.centre_mm(dots.x) + glass.x.centre_mm(dots.br().x - 1),
                       glass.y.centre_mm(dots.y) + glass.y.centre_mm(dots.br().y - 1)) /
           2;
}

void drop_plain(std::vector<Patch>& patches) {
    std::erase_if(patches, [](const Patch& patch) { return patch.detail()[0] + patch.detail()[1] < least_detail; });
}

}  // namespace

std::vector<cv::Rect> cells_of(const Glass& glass) {
    const int columns = glass.x.cells > 1 ? glass.x.dots_per_cell : graphic_columns;
    const int rows = glass.y.cells > 1 ? glass.y.dots_per_cell : graphic_rows;
    std::vector<cv::Rect> cells;
    for (int row = 0; row < glass.rows(); row += rows) {
        for (int column = 0; column < glass.columns(); column += columns) {
            cells.push_back(cv::Rect(column, row, columns, rows) & cv::Rect(0, 0, glass.columns(), glass.rows()));
        }
    }
    return cells;
}

Affine affine_at(cv::Rect dots, const Placement& placement) {
    const auto mm = middle_of(dots, placement.glass);
    const auto middle = placement.map.to_pixel(mm);
    const auto across = placement.map.to_pixel({mm.x + placement.glass.x.dot_pitch_mm, mm.y}) - middle;
    const auto down = placement.map.to_pixel({mm.x, mm.y + placement.glass.y.dot_pitch_mm}) - middle;
    return {across.x, down.x, middle.x, across.y, down.y, middle.y};
}

cv::Vec6d Sighting::miss(const Affine& affine) const {
    const Affine in_dots = looked.get_minor<2, 2>(0, 0).inv() * (affine - looked);
    return cv::Vec6d(in_dots.val) - offset;
}

Patch::Patch(const Glass& glass, const cv::Mat1f& drive, cv::Rect dots, Kind kind)
    : dots_(dots),
      kind_(kind),
      samples_(cvRound(dots.width / step_dots) + (kind == Kind::lit ? lit_border_samples : unlit_border_samples),
               cvRound(dots.height / step_dots) +
                   (kind == Kind::lit || glass.is_character() ? lit_border_samples : unlit_border_samples)) {
    const cv::Point2d step_mm(glass.x.dot_pitch_mm * step_dots, glass.y.dot_pitch_mm * step_dots);
    const cv::Point2d half((samples_.width - 1) / 2.0, (samples_.height - 1) / 2.0);
    const auto drawn = [&](const cv::Mat1f& values, double across = 0, double down = 0) {
        const Raster raster{middle_mm(glass), step_mm, samples_};
        return draw_dots(values, glass, {raster.at(across - half.x, down - half.y), step_mm, samples_},
                         patch_blur_dots * glass.x.dot_pitch_mm);
    };
    const cv::Mat1f all_on(drive.size(), 1.0F);
    const cv::Mat1f& values = kind == Kind::lit ? drive : all_on;
    constexpr double nudge = 0.1;
    const cv::Mat1f picture = drawn(values);
    const cv::Mat1f across = (drawn(values, -nudge) - drawn(values, nudge)) / (2 * nudge * step_dots);
    const cv::Mat1f down = (drawn(values, 0, -nudge) - drawn(values, 0, nudge)) / (2 * nudge * step_dots);
    const bool on_faint_block = glass.is_character() && cv::mean(values(dots))[0] < solid_share;
    const cv::Mat1f block = on_faint_block ? drawn(all_on) : cv::Mat1f(samples_, 0.0F);
    for (int row = 0; row < samples_.height; ++row) {
        for (int column = 0; column < samples_.width; ++column) {
            const auto x = static_cast<float>((column - half.x) * step_dots);
            const auto y = static_cast<float>((row - half.y) * step_dots);
            const float dx = across(row, column);
            const float dy = down(row, column);
            terms_.push_back(
                {picture(row, column), dx * x, dx * y, dx, dy * x, dy * y, dy, 1, x, y, x * y, block(row, column)});
        }
    }
    // Make the light's terms orthonormal, and take them out of the shape's.
    const cv::Mat1f table = cv::Mat(terms_).reshape(1);
    for (int light = shape_terms; light < table.cols; ++light) {
        cv::Mat unit = table.col(light);
        cv::normalize(unit, unit);
        for (int term = 0; term < table.cols; ++term) {
            if (term < shape_terms || term > light) {
                cv::scaleAdd(unit, -unit.dot(table.col(term)), table.col(term), table.col(term));
            }
        }
    }
    cv::mulTransposed(table.colRange(0, shape_terms), normal_, true, cv::noArray(), 1, CV_64F);
}

cv::Point2d Patch::middle_mm(const Glass& glass) const {
    return middle_of(dots_, glass);
}

bool Patch::distinctive() const {
    constexpr double least_share = 0.3;
    const auto [least, most] = std::minmax(normal_(3, 3), normal_(6, 6));
    return least > least_share * most;
}

double Patch::worth() const {
    constexpr double plain_worth = 0.25;
    return distinctive() ? 1 : plain_worth;
}

double worth_of(std::span<const Patch> patches) {
    double sum = 0;
    for (const auto& patch : patches) {
        sum += patch.worth();
    }
    return sum;
}

cv::Mat Patch::sample(const View& view, const Affine& affine, cv::Size border) const {
    const auto size = samples_ + border * 2;
    const cv::Matx33d to_dots(step_dots, 0, (1 - size.width) * step_dots / 2, 0, step_dots,
                              (1 - size.height) * step_dots / 2, 0, 0, 1);
    const Affine to_image = affine * to_dots * view.scale + Affine(0, 0, view.origin.x, 0, 0, view.origin.y);
    return view.image.channels() == 1 ? resample<float>(view.image, to_image, size)
                                      : resample<cv::Vec3f>(view.image, to_image, size);
}

Patch::Sums Patch::sums(const cv::Mat1f& seen) const {
    Sums sums;
    const float level = seen(0, 0);  // taken off to keep the sums small
    const auto* terms = terms_.data();
    for (int row = 0; row < seen.rows; ++row) {
        for (int column = 0; column < seen.cols; ++column) {
            const float value = seen(row, column) - level;
            sums.terms += *terms++ * value;
            sums.unexplained += square(value);
        }
    }
    for (int light = shape_terms; light < Terms::channels; ++light) {
        sums.unexplained -= square(sums.terms[light]);
    }
    constexpr double least_noise_levels = 0.1;
    sums.unexplained = std::max(sums.unexplained, 0.0) + square(least_noise_levels) * samples_.area();
    return sums;
}

double Patch::correlation(const Sums& sums) const {
    return sums.terms[0] / std::sqrt(normal_(0, 0) * sums.unexplained);
}

Sighting Patch::sight(const View& signal, double sign, const Affine& affine) const {
    const auto seen = sums(sample(signal, affine));
    Sighting sighting{.looked = affine, .correlation = sign * correlation(seen)};
    const auto pull = cv::Vec<double, shape_terms>(cv::Vec<float, shape_terms>(seen.terms.val)) * sign;
    constexpr double damping = 0.02;
    const cv::Vec<double, shape_terms> fit =
        (normal_ + decltype(normal_)::eye() * damping).solve(pull, cv::DECOMP_CHOLESKY);
    if (sighting.correlation <= 0 || fit[0] <= 0) {
        return sighting;
    }
    sighting.contrast = fit[0];
    sighting.offset = cv::Vec6d(fit.val + 1) / fit[0];
    sighting.offset /= std::max(1.0, std::hypot(sighting.offset[2], sighting.offset[5]) / most_step_dots);

    const double noise = samples_per_noise * (seen.unexplained - fit.dot(pull)) / samples_.area() / square(fit[0]);
    const auto shared = normal_.get_minor<6, 1>(1, 0);
    const cv::Matx66d weight =
        (normal_.get_minor<6, 6>(1, 1) - shared * shared.t() * (1 / normal_(0, 0))) * (1 / noise);
    const double place = square(kind_ == Kind::lit ? lit_floor_dots : unlit_floor_dots);
    const double slope = place / square(floor_reach_dots);
    const auto floor = cv::Matx66d::diag({slope, slope, place, slope, slope, place});
    sighting.weight = (cv::Matx66d::eye() + weight * floor).solve(weight, cv::DECOMP_LU);
    return sighting;
}

Affine Patch::search(const View& signal, double sign, const Affine& affine, const cv::Matx22d& doubt) const {
    const auto steps = [](double variance) {
        return cvRound(std::min(most_search_dots, search_deviations * std::sqrt(variance)) / step_dots);
    };
    const cv::Size border(steps(doubt(0, 0)), steps(doubt(1, 1)));
    const cv::Mat1f seen = sample(signal, affine, border);
    const auto weight = (doubt + cv::Matx22d::eye() * square(step_dots / 2)).inv();
    cv::Vec2d best;
    double best_score = -1;
    for (int down = -border.height; down <= border.height; ++down) {
        for (int across = -border.width; across <= border.width; ++across) {
            const cv::Vec2d shift(across * step_dots, down * step_dots);
            const cv::Rect window({across + border.width, down + border.height}, samples_);
            const double score =
                sign * correlation(sums(seen(window))) - correlation_per_variance * shift.dot(weight * shift);
            if (score > best_score) {
                best_score = score;
                best = shift;
            }
        }
    }
    return moved(affine, best[0], best[1]);
}

void Patch::add_to(ColourMix& mix, const View& colour, const Affine& affine) const {
    const cv::Mat1f seen = sample(colour, affine).reshape(1, samples_.area());
    const cv::Mat1f light = cv::Mat(terms_).reshape(1).colRange(shape_terms, Terms::channels);
    const cv::Mat1f detail = seen - light * (light.t() * seen);
    for (int index = 0; index < detail.rows; ++index) {
        mix.add(cv::Vec3f(detail[index]), terms_[index][0]);
    }
}

std::vector<Patch> lit_patches(const Glass& glass, const cv::Mat1f& drive) {
    std::vector<Patch> patches;
    for (const auto& cell : cells_of(glass)) {
        if (cv::sum(drive(cell))[0] >= least_lit_dots) {
            patches.emplace_back(glass, drive, cell, Patch::Kind::lit);
        }
    }
    drop_plain(patches);
    return patches;
}

std::vector<Patch> unlit_patches(const Glass& glass, const cv::Mat1f& drive) {
    std::vector<Patch> patches;
    for (const auto& cell : cells_of(glass)) {
        const cv::Rect all({}, drive.size());
        const cv::Rect with_border(cell.tl() - cv::Point(2, 2), cell.br() + cv::Point(2, 2));
        const bool has_edge = glass.is_character() || (with_border & all) != with_border;
        if (has_edge && cv::sum(drive(glass.is_character() ? cell : with_border & all))[0] < least_lit_dots) {
            patches.emplace_back(glass, drive, cell, Patch::Kind::unlit);
        }
    }
    drop_plain(patches);
    return patches;
}

}  // namespace lcdqc::aiming
