#include "inspection/vision/aim/close_look.hpp"

#include <opencv2/imgproc.hpp>

#include "inspection/vision/aim/growth.hpp"
#include "inspection/vision/dot_grid.hpp"
#include "inspection/vision/statistics.hpp"

namespace lcdqc::aiming {
namespace {

constexpr double close_dot_px = 5;
constexpr double view_reach = 1.3;  // of the glass's diagonal, each way from the anchor
constexpr int most_slides = 3;
constexpr double slide_samples_per_dot = 2;
constexpr double least_slide_dots = 0.7;
constexpr double unlit_correlation = 0.5;
constexpr double sure_corner_dots = 0.15;
constexpr std::size_t unlit_colour_patches = 5;
constexpr double least_unlit_share = 0.4;
constexpr double colour_ground_dots = 3;
constexpr double least_polished_share = 0.8;  // of the patches lit, for a fit without leeways to hold the corners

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

Growth grow(const View& signal, const Pattern& pattern, const Pose& start) {
    Growth growth(start, 1);
    growth.settle(signal, pattern.lit);
    growth.spread(signal, pattern.lit, lit_correlation);
    growth.settle(signal, pattern.lit);
    return growth;
}

/// The mix that shows the pattern best, from the patches that already match.
View lit_signal(const View& soft, const Pattern& pattern, const Pose& pose, double sign) {
    const auto grey = soft.mixed(cv::Vec3f::all(static_cast<float>(sign)));
    const auto placement = pose.placement();
    ColourMix mix;
    for (const auto& patch : pattern.lit) {
        if (patch.sight(grey, 1, patch.affine(placement)).correlation > lit_correlation / 2) {
            patch.add_to(mix, soft, patch.affine(placement));
        }
    }
    return soft.mixed(mix.weights());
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

CloseLook read_at(const View& view, const Pattern& pattern, const Placement& placement) {
    const DotReader reader(placement.glass, view.map_of(placement.map));
    std::vector<cv::Mat> channels;
    cv::split(view.image, channels);
    for (auto& channel : channels) {
        channel = reader.read(channel);
    }
    cv::Mat3f colours;
    cv::merge(channels, colours);
    const auto detail = [](const cv::Mat& dots) {
        cv::Mat ground;
        cv::GaussianBlur(dots, ground, {}, colour_ground_dots);
        return cv::Mat(dots - ground);
    };
    const cv::Mat3f colour_detail = detail(colours);
    const cv::Mat1f drive_detail = detail(pattern.drive);
    ColourMix mix;
    for (int dot = 0; dot < static_cast<int>(colours.total()); ++dot) {
        mix.add(colour_detail(dot), drive_detail(dot));
    }
    const auto signal = view.mixed(mix.weights());
    return {placement, decide_dots(reader.read(signal.image), pattern.dots, placement.glass), signal};
}

/// Judging's own fit, on the dots that were seen. It has no leeways, so sparse text may only seat it.
Placement polished(const CloseLook& look, const Pattern& pattern) {
    const auto& [glass, map] = look.placement;
    const bool full = static_cast<double>(pattern.lit.size()) >=
                      least_polished_share * static_cast<double>(pattern.lit.size() + pattern.unlit.size());
    const auto fit = fit_grid(look.signal.image, drive_of(look.reading.dots, glass), glass, look.signal.map_of(map),
                              full && pattern.unlit.empty() ? Freedom::perspective : Freedom::seating);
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

std::optional<CloseLook> look_closely(const Pyramid& colour, const Pattern& pattern, const Pose& start, double sign) {
    const auto view = view_around(colour, start);
    const auto soft = view.blurred(0.8 * patch_blur_dots * close_dot_px);
    const auto signal = lit_signal(soft, pattern, start, sign);
    auto growth = grow(signal, pattern, start);
    for (int slides = 0; slides < most_slides && growth.held() > 0; ++slides) {
        const auto slide = slide_mm(signal, pattern, growth.pose().placement());
        if (cv::norm(slide) < least_slide_dots * pattern.glass.x.dot_pitch_mm) {
            break;
        }
        auto slid = grow(signal, pattern, growth.pose().slid(slide));
        if (slid.support() <= growth.support()) {
            break;
        }
        growth = std::move(slid);
    }
    if (growth.held() == 0) {
        return std::nullopt;
    }
    growth = follow_blank_cells(soft, pattern, growth);

    auto look = read_at(view, pattern, growth.pose().placement());
    if (auto other = read_at(view, pattern, polished(look, pattern)); other.reading.clarity > look.reading.clarity) {
        look = std::move(other);
    }
    for (const auto* patches : {&pattern.lit, &pattern.unlit}) {
        for (const auto& patch : *patches) {
            look.corner_doubt_dots = std::max(look.corner_doubt_dots, growth.doubt_dots(patch));
        }
    }
    return look;
}

}  // namespace lcdqc::aiming
