#include "inspection/vision/aim/close_look.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/aim/dot_reading.hpp"
#include "inspection/vision/aim/growth.hpp"
#include "inspection/vision/dot_grid.hpp"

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

double corner_doubt_dots(const Growth& growth, const Pattern& pattern) {
    double most = 0;
    for (const auto* patches : {&pattern.lit, &pattern.unlit}) {
        for (const auto& patch : *patches) {
            most = std::max(most, growth.doubt_dots(patch));
        }
    }
    return most;
}

/// Whether one row of text was expected, and others are there too.
bool shows_stray_rows(const Bitmap& seen, const Pattern& pattern) {
    const int row = pattern.lit.front().dots().y;
    if (pattern.glass.polarity != Polarity::either || pattern.lit.back().dots().y != row) {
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
        by_doubt.emplace_back(lit.doubt_dots(patch), &patch);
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
      lit(lit_patches(glass, drive)),
      unlit(unlit_patches(glass, drive)) {}

cv::Mat1b Pattern::differences_from(const Bitmap& seen) const {
    return drive_of(seen, glass) != drive;
}

std::vector<Patch> Pattern::confirmed_by(const Bitmap& seen) const {
    const auto wrong = differences_from(seen);
    std::vector<Patch> confirmed;
    std::ranges::copy_if(lit, std::back_inserter(confirmed), [&](const Patch& patch) {
        const int strokes = std::min(cv::countNonZero(drive(patch.dots())), patch.dots().area() / 2);
        return cv::countNonZero(wrong(patch.dots())) <= misread_share * strokes;
    });
    return confirmed;
}

std::optional<CloseLook> look_closely(const Pyramid& colour, const Pattern& pattern, const Pose& start, double sign) {
    const auto view = view_around(colour, start);
    const auto soft = view.blurred(added_blur_dots * close_dot_px);
    const auto mix = lit_mix(soft, pattern, start, sign);
    const auto signal = soft.mixed(mix);
    const auto lit = grow_in_place(signal, pattern, start);
    if (lit.held() == 0) {
        return std::nullopt;
    }
    const auto growth = follow_blank_cells(soft, pattern, lit);
    const auto grown = growth.pose().placement();
    CloseLook look{grown, read_dots(view, grown, pattern.dots), view.mixed(mix), corner_doubt_dots(growth, pattern)};
    const auto keep_if_clearer = [&](const Placement& placement) {
        auto reading = read_dots(view, placement, pattern.dots);
        const bool clearer = reading.clarity > look.reading.clarity;
        if (clearer) {
            look.placement = placement;
            look.reading = std::move(reading);
        }
        return clearer;
    };

    // A character that only resembles the expected one has pulled the grid.
    if (const auto confirmed = pattern.confirmed_by(look.reading.dots);
        !confirmed.empty() && static_cast<int>(confirmed.size()) < lit.held()) {
        const auto truer = follow_blank_cells(soft, pattern, grow(signal, confirmed, growth.pose()));
        if (truer.held() > 0 && keep_if_clearer(truer.pose().placement())) {
            look.corner_doubt_dots = corner_doubt_dots(truer, pattern);
        }
    }
    if (shows_stray_rows(look.reading.dots, pattern)) {
        // Only the sharpness of their dots can place such rows; what was taken for their blank cells misleads.
        auto pose = lit.pose();
        look.reading.clarity = 0;
        look.corner_doubt_dots = corner_doubt_dots(lit, pattern);
        for (const double gap_dots : row_gaps_dots) {
            const auto& down = pattern.glass.y;
            pose.terms[Pose::gap_y] = gap_dots + down.dots_per_cell - down.cell_pitch_mm / down.dot_pitch_mm;
            keep_if_clearer(pose.placement());
        }
    }
    keep_if_clearer(polished(look, pattern));
    return look;
}

}  // namespace lcdqc::aiming
