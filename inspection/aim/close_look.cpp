#include "inspection/aim/close_look.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "inspection/aim/dot_reading.hpp"
#include "inspection/aim/growth.hpp"
#include "inspection/aim/lattice.hpp"
#include "inspection/vision/geometry/dot_grid.hpp"
#include "inspection/vision/image/statistics.hpp"

namespace lcdqc::aiming {
namespace {

constexpr double close_dot_px = 5;
constexpr double view_reach = 1.3;                         // of the glass's diagonal, each way from the anchor
constexpr double added_blur_dots = 0.8 * patch_blur_dots;  // the photograph brings the rest
constexpr int most_slides = 3;
constexpr double slide_samples_per_dot = 2;
constexpr double least_slide_dots = 0.7;
constexpr double unlit_correlation = 0.5;
constexpr double sure_corner_dots = 0.15;
constexpr std::size_t unlit_colour_patches = 5;
constexpr double misread_share = 0.25;  // of a patch's lit dots; a patch with more wrong shows something else
constexpr int stray_dots = 20;          // more lit dots than this in blank rows are text that was not expected
/// The usual gaps between rows. They span under a dot, since a row that is a whole dot out reads as clearly.
constexpr std::array row_gaps_dots{0.45, 0.7, 0.95, 1.2};
constexpr double least_unlit_share = 0.4;
constexpr double least_refined_share = 0.15;  // of the pattern: a look that confirms less is not worth improving
constexpr int least_line_dots = 8;
constexpr double plain_clarity = 50;  // no dot of so clear a reading is out of place
constexpr std::array stray_reaches_dots{5, 10, 15, 20, 30, 45, 70, 1000};
constexpr double off_glass_share = 0.5;  // of the darker of the lit and unlit levels

cv::Mat1b edges_of(const cv::Mat1f& drive, const Glass& glass) {
    const Sites sites(glass);
    cv::Mat1f range;
    cv::morphologyEx(sites.from_dots(drive), range, cv::MORPH_GRADIENT, {});
    return sites.to_dots(range > 0);
}

View view_around(const Pyramid& colour, const Pose& pose) {
    const double dot_px = std::exp(pose.terms[Pose::log_dot_px]);
    const double reach_px = view_reach * dot_px * cv::norm(active_corners(pose.glass)[2]) / pose.glass.x.dot_pitch_mm;
    const cv::Point2d anchor(std::clamp<double>(pose.terms[Pose::x_px], 0, colour.size().width),
                             std::clamp<double>(pose.terms[Pose::y_px], 0, colour.size().height));
    return colour.view(close_dot_px / dot_px, {anchor.x - reach_px, anchor.y - reach_px, 2 * reach_px, 2 * reach_px});
}

/// How far, in mm, the whole pattern lies from the placement. A seed of a repeating pattern fits in many places.
cv::Point2d slide_mm(const View& signal, const Pattern& pattern, const Placement& placement) {
    const auto& glass = placement.glass;
    const auto inner = Raster::over_dots(glass, slide_samples_per_dot, glass.x.dot_pitch_mm);
    const cv::Size reach(inner.size.width * 3 / 4, inner.size.height * 3 / 4);
    const Raster outer{inner.at(-reach.width, -reach.height), inner.step_mm, inner.size + reach * 2};
    const cv::Mat1f wanted = draw_dots(pattern.drive, glass, inner, patch_blur_dots * glass.x.dot_pitch_mm) -
                             draw_dots(pattern.drive, glass, inner, ground_dots * glass.x.dot_pitch_mm);
    cv::Mat1f scores;
    cv::matchTemplate(strokes_of(rectify(signal.image, signal.map_of(placement.map), outer), slide_samples_per_dot),
                      wanted, scores, cv::TM_CCORR);
    cv::Point best;
    cv::minMaxLoc(scores, nullptr, nullptr, nullptr, &best);
    return outer.at(best.x, best.y) - inner.first_mm;
}

Growth grow(const View& signal, std::span<const Patch> patches, const Pose& start) {
    Growth growth(start, 1);
    growth.settle(signal, patches);
    growth.spread(signal, patches, lit_correlation);
    growth.settle(signal, patches);
    return growth;
}

/// Grows the pose, and slides it for as long as more of the pattern then fits.
Growth grow_in_place(const View& signal, const Pattern& pattern, const Pose& start) {
    auto growth = grow(signal, pattern.lit, start);
    for (int slides = 0; slides < most_slides && growth.held() > 0; ++slides) {
        const auto slide = slide_mm(signal, pattern, growth.pose().placement());
        if (cv::norm(slide) < least_slide_dots * pattern.glass.x.dot_pitch_mm) {
            break;
        }
        auto slid = grow(signal, pattern.lit, growth.pose().slid(slide));
        if (slid.support() <= growth.support()) {
            break;
        }
        growth = std::move(slid);
    }
    return growth;
}

cv::Mat1f place_doubt_dots(const Growth& growth, const Glass& glass) {
    cv::Mat1f doubt(glass.rows(), glass.columns());
    for (const auto& cell : cells_of(glass)) {
        doubt(cell) = static_cast<float>(growth.doubt_dots(cell));
    }
    return doubt;
}

/// Whether one row of text was expected, and others are there too.
bool shows_stray_rows(const Bitmap& seen, const Pattern& pattern) {
    const int row = pattern.lit.front().dots().y;
    if (pattern.glass.polarity != Polarity::either || pattern.glass.y.cells == 1 ||
        pattern.lit.back().dots().y != row) {
        return false;
    }
    const auto wrong = pattern.differences_from(seen);
    return cv::countNonZero(wrong) - cv::countNonZero(wrong.rowRange(row, pattern.lit.front().dots().br().y)) >
           stray_dots;
}

/// The mix that shows the pattern best, from the patches that already match.
cv::Vec3f lit_mix(const View& soft, const Pattern& pattern, const Pose& pose, double sign) {
    const auto grey = soft.mixed(cv::Vec3f::all(static_cast<float>(sign)));
    const auto placement = pose.placement();
    ColourMix mix;
    for (const auto& patch : pattern.lit) {
        if (patch.sight(grey, 1, patch.affine(placement)).correlation > lit_correlation / 2) {
            patch.add_to(mix, soft, patch.affine(placement));
        }
    }
    return mix.weights();
}

/// Where text leaves the far cells in doubt, follows their faint blocks, which have a colour of their own.
Growth follow_blank_cells(const View& soft, const Pattern& pattern, const Growth& lit) {
    std::vector<std::pair<double, const Patch*>> by_doubt;
    by_doubt.reserve(pattern.unlit.size());
    for (const auto& patch : pattern.unlit) {
        by_doubt.emplace_back(lit.doubt_dots(patch.dots()), &patch);
    }
    std::ranges::sort(by_doubt);
    if (by_doubt.empty() || by_doubt.back().first < sure_corner_dots) {
        return lit;
    }
    by_doubt.resize(std::min(by_doubt.size(), std::max(unlit_colour_patches, by_doubt.size() / 3)));
    ColourMix mix;
    for (const auto& [doubt, patch] : by_doubt) {
        patch->add_to(mix, soft, patch->affine(lit.pose().placement()));
    }
    auto all = lit;
    all.spread(soft.mixed(mix.weights()), pattern.unlit, unlit_correlation);
    return all.held() - lit.held() >= least_unlit_share * static_cast<double>(pattern.unlit.size()) ? all : lit;
}

/// Judging's own fit, on the dots that were seen. It has no leeways, so sparse text may only seat it.
Placement polished(const CloseLook& look, const Pattern& pattern) {
    const auto& [glass, map] = look.placement;
    const auto fit = fit_grid(look.signal.image, drive_of(look.reading.dots, glass), glass, look.signal.map_of(map),
                              glass.is_character() && pattern.unlit.empty() ? Freedom::perspective : Freedom::seating);
    const View back{{}, 1 / look.signal.scale, -look.signal.origin / look.signal.scale};
    return {glass, back.map_of(fit.map)};
}

}  // namespace

Pattern::Pattern(const Glass& module_glass, const Bitmap& expected)
    : glass(module_glass),
      dots(expected),
      drive(drive_of(expected, glass)),
      edges(edges_of(drive, glass)),
      lit(lit_patches(glass, drive)),
      unlit(unlit_patches(glass, drive)) {}

bool Pattern::is_plain() const {
    // Rows can be counted if enough of them differ from the next, and likewise columns.
    constexpr int least_changes = 3;
    const auto changes = [](const cv::Mat1f& lines) {
        int count = 0;
        for (int line = 1; line < lines.rows; ++line) {
            count += cv::norm(lines.row(line), lines.row(line - 1), cv::NORM_INF) > 0 ? 1 : 0;
        }
        return count;
    };
    return std::min(changes(drive), changes(drive.t())) < least_changes && !solid_cells(drive, glass).empty();
}

cv::Mat1b Pattern::differences_from(const Bitmap& seen) const {
    return drive_of(seen, glass) != drive;
}

cv::Mat1b Pattern::even_lines(const Bitmap& seen) const {
    const auto shown = drive_of(seen, glass);
    cv::Mat1b even(shown.size(), 0);
    const auto mark = [&](const cv::Rect& line) {
        if (const int count = cv::countNonZero(shown(line)); count == 0 || count == line.area()) {
            even(line) = 255;
        }
    };
    for (int row = 0; row < shown.rows; ++row) {
        mark({0, row, shown.cols, 1});
    }
    for (int column = 0; column < shown.cols; ++column) {
        mark({column, 0, 1, shown.rows});
    }
    return even;
}

std::vector<Patch> Pattern::confirmed_by(const Bitmap& seen) const {
    const cv::Mat1b differences = differences_from(seen);
    const cv::Mat1b broken = differences & even_lines(seen);
    const cv::Mat1b wrong = differences & ~broken;
    const cv::Mat1b strokes = (drive > 0) & ~broken;
    std::vector<Patch> confirmed;
    std::ranges::copy_if(lit, std::back_inserter(confirmed), [&](const Patch& patch) {
        const auto area = patch.dots();
        const int left = std::min(cv::countNonZero(strokes(area)), area.area() / 2);
        return left > cv::countNonZero(broken(area)) && cv::countNonZero(wrong(area)) <= misread_share * left;
    });
    return confirmed;
}

int CloseLook::misfits(const Pattern& pattern, cv::Size frame) const {
    const Sites sites(placement.glass);
    cv::Mat1f level;
    cv::transform(sites.to_dots(reading.colours), level, cv::Matx13f::ones());
    const cv::Mat1b unlit = drive_of(reading.dots, pattern.glass) == 0;
    const double darkest = std::min(median(values_of(level, unlit)), median(values_of(level, ~unlit)));
    cv::Mat1b wrong = pattern.differences_from(reading.dots) | (level < off_glass_share * darkest);
    for (const auto& cell : cells_of(pattern.glass)) {
        const auto at = affine_at(cell, placement).col(2);
        if (!cv::Rect2d({}, frame).contains({at(0), at(1)})) {
            wrong(cell) = 255;
        }
    }
    return cv::countNonZero(wrong) + 2 * dots_on_rim(reading);
}

namespace {

/// Improves a look by other placements, each of which is kept only if the dots then read more clearly.
class Refiner {
public:
    Refiner(const View& view, const View& soft, const cv::Vec3f& mix, const Pattern& pattern, const Growth& lit)
        : soft_(soft), signal_(soft.mixed(mix)), pattern_(pattern), lit_(lit) {
        const auto growth = follow_blank_cells(soft, pattern, lit);
        pose_ = growth.pose();
        look_ = {pose_.placement(), read_dots(view, pose_.placement(), pattern.dots), view, view.mixed(mix),
                 place_doubt_dots(growth, pattern.glass)};
    }

    CloseLook refined() {
        const auto confirmed = pattern_.confirmed_by(look_.reading.dots);
        if (pattern_.is_plain()) {
            count_dots();
        } else if (worth_of(confirmed) >= least_refined_share * worth_of(pattern_.lit)) {
            refit_to_what_agrees(confirmed);
            if (shows_stray_rows(look_.reading.dots, pattern_)) {
                try_row_gaps();
            }
            follow_stray_dots(confirmed);
            const auto polish = polished(look_, pattern_);
            keep_if_clearer(polish, read(polish));
        }
        return look_;
    }

private:
    [[nodiscard]] Reading read(const Placement& placement) const {
        return read_dots(look_.colour, placement, pattern_.dots);
    }

    bool keep_if_clearer(const Placement& placement, Reading reading) {
        const bool clearer = reading.clarity > look_.reading.clarity;
        if (clearer) {
            look_.placement = placement;
            look_.reading = std::move(reading);
        }
        return clearer;
    }

    void keep_if_clearer(const Growth& growth, Reading reading) {
        if (keep_if_clearer(growth.pose().placement(), std::move(reading))) {
            pose_ = growth.pose();
            look_.place_doubt_dots = place_doubt_dots(growth, pattern_.glass);
        }
    }

    void count_dots() {
        cv::Point anchor;
        cv::minMaxLoc(place_doubt_dots(lit_, pattern_.glass), nullptr, nullptr, &anchor, nullptr, pattern_.drive > 0);
        const auto locked = lock_to_lattice(look_.signal, pattern_.drive, look_.placement, anchor);
        look_.counted = locked.has_value();
        if (!locked) {
            return;
        }
        look_.placement = *locked;
        look_.reading = read(*locked);
        // The lines between dots are all alike, so the grid may lie on them and be a whole dot out.
        const auto& [glass, map] = *locked;
        for (const auto& [across, down] : {std::pair(0, 1), {0, -1}, {1, 0}, {-1, 0}}) {
            const int misfits = look_.misfits(pattern_, pose_.frame);
            if (glass.is_character() || misfits < least_line_dots) {
                return;
            }
            const cv::Matx33d slide(1, 0, across * glass.x.dot_pitch_mm, 0, 1, down * glass.y.dot_pitch_mm, 0, 0, 1);
            auto slid = look_;
            slid.placement.map = {look_.placement.map.perspective() * slide, map.lens()};
            slid.reading = read(slid.placement);
            if (slid.misfits(pattern_, pose_.frame) < misfits - least_line_dots) {
                look_ = std::move(slid);
            }
        }
    }

    /// A character that only resembles the expected one has pulled the grid, and so has one with a line missing.
    void refit_to_what_agrees(const std::vector<Patch>& confirmed) {
        const auto& seen = look_.reading.dots;
        const cv::Mat1b broken = pattern_.differences_from(seen) & pattern_.even_lines(seen);
        if (look_.reading.clarity > plain_clarity ||
            (cv::countNonZero(broken) == 0 && std::ssize(confirmed) >= lit_.held())) {
            return;
        }
        cv::Mat1f mended = pattern_.drive.clone();
        drive_of(seen, pattern_.glass).copyTo(mended, broken);
        const auto patches = cv::countNonZero(broken) > 0 ? lit_patches(pattern_.glass, mended) : confirmed;
        if (const auto truer = follow_blank_cells(soft_, pattern_, grow(signal_, patches, pose_)); truer.held() > 0) {
            keep_if_clearer(truer, read(truer.pose().placement()));
        }
    }

    /// Only the sharpness of their dots can place such rows; what was taken for their blank cells misleads.
    void try_row_gaps() {
        auto pose = lit_.pose();
        look_.reading.clarity = 0;
        look_.place_doubt_dots = place_doubt_dots(lit_, pattern_.glass);
        for (const double gap_dots : row_gaps_dots) {
            const auto& down = pattern_.glass.y;
            pose.terms[Pose::gap_y] = gap_dots + down.dots_per_cell - down.cell_pitch_mm / down.dot_pitch_mm;
            pose_ = keep_if_clearer(pose.placement(), read(pose.placement())) ? pose : pose_;
        }
    }

    /// Dots that were not expected can place the grid as well as any. Those beside the confirmed ones are read right,
    /// and each fit to them carries the right reading further.
    void follow_stray_dots(const std::vector<Patch>& confirmed) {
        cv::Mat1b elsewhere(pattern_.drive.size(), 1);
        for (const auto& patch : confirmed) {
            elsewhere(patch.dots()) = 0;
        }
        cv::Mat1f distance;
        cv::distanceTransform(elsewhere, distance, cv::DIST_L2, cv::DIST_MASK_3);
        auto pose = pose_;
        auto drive = drive_of(look_.reading.dots, pattern_.glass);
        const auto strays = [&] { return cv::Mat((drive > pattern_.drive) & elsewhere); };
        if (look_.reading.clarity > plain_clarity || cv::countNonZero(strays()) <= stray_dots / 2) {
            return;
        }
        double reached = 0;
        for (const double reach : stray_reaches_dots) {
            if (cv::countNonZero(strays() & (distance > reached)) == 0) {
                return;
            }
            reached = reach;
            auto patches = lit_patches(pattern_.glass, drive);
            std::erase_if(patches, [&](const Patch& patch) { return cv::mean(distance(patch.dots()))[0] > reach; });
            Growth growth(pose, 1);
            growth.settle(signal_, patches);
            if (growth.held() == 0) {
                return;
            }
            pose = growth.pose();
            auto reading = read(pose.placement());
            drive = drive_of(reading.dots, pattern_.glass);
            keep_if_clearer(growth, std::move(reading));
        }
    }

    View soft_;
    View signal_;
    const Pattern& pattern_;
    const Growth& lit_;
    Pose pose_;
    CloseLook look_;
};

std::optional<CloseLook> look_one_way(const Pyramid& colour, const Pattern& pattern, const Pose& start, double sign) {
    const auto view = view_around(colour, start);
    const auto soft = view.blurred(added_blur_dots * close_dot_px);
    const auto mix = lit_mix(soft, pattern, start, sign);
    const auto lit = grow_in_place(soft.mixed(mix), pattern, start);
    if (lit.held() == 0) {
        return std::nullopt;
    }
    auto look = Refiner(view, soft, mix, pattern, lit).refined();
    look.inverse = pattern.glass.polarity == Polarity::either && reads_inverted(look.reading, look.placement.glass);
    return look;
}

}  // namespace

std::optional<CloseLook> look_closely(const Pyramid& colour, const Pattern& pattern, const Pose& start, double sign) {
    auto look = look_one_way(colour, pattern, start, sign);
    if (look && look->inverse) {
        // A checkerboard is its own inverse, one dot along.
        const auto slid = start.slid({pattern.glass.x.dot_pitch_mm, 0});
        if (auto other = look_one_way(colour, pattern, slid, -sign);
            other && !other->inverse &&
            other->misfits(pattern, colour.size()) <= look->misfits(pattern, colour.size())) {
            return other;
        }
    }
    return look;
}

}  // namespace lcdqc::aiming
