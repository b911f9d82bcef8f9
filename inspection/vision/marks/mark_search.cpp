#include "inspection/vision/marks/mark_search.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/image/statistics.hpp"
#include "inspection/vision/marks/line_size.hpp"

namespace lcdqc {
namespace {

/// A mark is wherever the depth passes `fringe`, if it passes `core` somewhere. Both rise with the frame's noise.
struct Thresholds {
    double fringe;
    double fringe_sigmas;
    double core;
    double core_sigmas;
};
constexpr Thresholds dark_thresholds{0.06, 3.5, 0.13, 6.5};
constexpr Thresholds bright_thresholds{0.15, 5, 0.3, 8};  // above the halo that sharpening puts round a dark mark

constexpr double fringe_sigmas = 2;
constexpr double surround_px = 5;
constexpr double least_opacity = 0.2;
constexpr double most_line_roundness = 0.7;  // a disc has 1, a bar three times as long as wide 0.6
constexpr double lump_widths = 0.9;          // a disc of this radius fits in a line only where a spot lies on it
constexpr double lump_least_px = 3;
constexpr std::size_t most_marks = 400;  // a unit with more has long since failed

using Outline = std::vector<cv::Point>;

double noise_of(const cv::Mat1f& smooth, const cv::Mat1b& judged) {
    const int stride = std::max(cvRound(std::sqrt(static_cast<double>(smooth.total()) / 5000)), 1);
    std::vector<float> values;
    for (int row = 0; row < smooth.rows; row += stride) {
        for (int column = 0; column < smooth.cols; column += stride) {
            if (judged(row, column) != 0) {
                values.push_back(smooth(row, column));
            }
        }
    }
    return spread(values);
}

Place box_round(const Outline& pixels, const GridMap& map) {
    cv::Point2d low(INFINITY, INFINITY);
    cv::Point2d high = -low;
    for (const auto& pixel : pixels) {
        const auto mm = map.to_mm(pixel);
        low = {std::min(low.x, mm.x), std::min(low.y, mm.y)};
        high = {std::max(high.x, mm.x), std::max(high.y, mm.y)};
    }
    return {(low.x + high.x) / 2, (low.y + high.y) / 2, high.x - low.x, high.y - low.y};
}

class Searcher {
public:
    Searcher(const Transmission& transmission, const PlainView& view, const Rig& rig, LineBlur line_blur,
             double min_aspect)
        : transmission_(transmission),
          smooth_(smoothed(transmission.share)),
          noise_(noise_of(smooth_, transmission.judged)),
          map_(view.map.cropped(transmission.area.tl())),
          step_(view.step),
          blur_px_(rig.blur_px),
          line_blur_(std::move(line_blur)),
          min_aspect_(min_aspect) {}

    std::vector<Mark> run() {
        for (const bool bright : {false, true}) {
            const auto& limits = bright ? bright_thresholds : dark_thresholds;
            const double fringe = std::max(limits.fringe, limits.fringe_sigmas * noise_);
            const double core = std::max(limits.core, limits.core_sigmas * noise_);
            cv::compare(smooth_, bright ? 1 + fringe : 1 - fringe, found_, bright ? cv::CMP_GT : cv::CMP_LT);
            for (const auto& outline : outlines_with_core(bright ? core : -core)) {
                measure(outline, bright);
            }
        }
        return marks_;
    }

private:
    /// The largest first. A mark that lies inside a looped fibre has its own outline.
    std::vector<Outline> outlines_with_core(double core) {
        std::vector<Outline> all;
        std::vector<cv::Vec4i> nesting;
        cv::findContours(found_, all, nesting, cv::RETR_CCOMP, cv::CHAIN_APPROX_SIMPLE);
        std::vector<Outline> outlines;
        for (std::size_t index = 0; index < all.size(); ++index) {
            const auto box = cv::boundingRect(all[index]);
            double low = 0;
            double high = 0;
            if (nesting[index][3] < 0 && box.area() > 4) {
                cv::minMaxLoc(smooth_(box), &low, &high, nullptr, nullptr, own_pixels(all[index], box));
                if (core < 0 ? low < 1 + core : high > 1 + core) {
                    outlines.push_back(all[index]);
                }
            }
        }
        std::ranges::stable_sort(outlines, std::greater{},
                                 [](const Outline& outline) { return cv::boundingRect(outline).area(); });
        outlines.resize(std::min(outlines.size(), most_marks));
        return outlines;
    }

    [[nodiscard]] cv::Mat1b own_pixels(const Outline& outline, cv::Rect box) const {
        constexpr int own = 128;
        cv::Mat1b pixels = found_(box).clone();
        cv::floodFill(pixels, outline.front() - box.tl(), own, nullptr, 0, 0, 8);
        return pixels == own;
    }

    void measure(const Outline& outline, bool bright) {
        const double fringe_px = fringe_sigmas * blur_px_;
        const int pad = cvCeil(fringe_px + surround_px) + 1;
        const auto box = (cv::boundingRect(outline) - cv::Point(pad, pad) + cv::Size(2 * pad, 2 * pad)) &
                         cv::Rect({}, smooth_.size());
        const auto own = own_pixels(outline, box);
        const auto region = grown(own, fringe_px);
        const auto solid = filled(region);
        const cv::Mat1b surround = grown(solid, surround_px) & ~solid & ~found_(box) & transmission_.judged(box);
        const cv::Mat1f share = transmission_.share(box);
        const auto around = values_of(share, surround);
        const double clean = around.empty() ? 1 : middle_mean(around);
        const cv::Mat1f depth = (share / clean - 1) * (bright ? 1 : -1);
        const auto map = map_.cropped(box.tl());

        // A bubble's outline holds as much as any of its length could; a curled fibre's holds far less.
        const double length_px = cv::arcLength(outline, true) / 2;
        const double roundness = CV_PI * cv::countNonZero(filled(own)) / square(length_px + 2);
        if (roundness < most_line_roundness) {
            const auto place = box_round(outline, map_);
            const auto edge = line_blur_.at({place.x_mm, place.y_mm});
            const auto blob = make_blob(depth, region, edge.sigma_px(), bright);
            if (const auto line = measure_line(blob, edge, spread(around) / clean);
                line.length_px >= min_aspect_ * line.width_px) {
                add_line(line, blob, map, place);
                return;
            }
        }
        add_round(make_blob(depth, solid, blur_px_, bright), map);
    }

    void add_line(const LineSize& line, const Blob& blob, const GridMap& map, const Place& place) {
        const double pixel_mm = map.pixel_mm_at({place.x_mm, place.y_mm});
        if (line.opacity >= least_opacity) {
            marks_.push_back({.kind = Kind::line,
                              .place = place,
                              .size_mm = line.length_px * pixel_mm,
                              .width_mm = line.width_px * pixel_mm,
                              .opacity = line.opacity,
                              .bright = blob.bright,
                              .step = step_});
        }
        // A spot does not escape by lying on a hairline.
        double deepest = 0;
        cv::minMaxLoc(blob.smooth, nullptr, &deepest);
        cv::Mat1f inside_px;
        cv::distanceTransform(blob.smooth > deepest / 2, inside_px, cv::DIST_L2, cv::DIST_MASK_5);
        double radius_px = 0;
        cv::Point centre;
        cv::minMaxLoc(inside_px, nullptr, &radius_px, nullptr, &centre);
        if (radius_px > std::max(lump_least_px, lump_widths * std::hypot(line.width_px, 2 * blob.smooth_blur_px()))) {
            cv::Mat1b lump = cv::Mat1b::zeros(blob.region.size());
            cv::circle(lump, centre, cvRound(1.3 * radius_px + fringe_sigmas * blur_px_), 255, cv::FILLED);
            add_round(make_blob(blob.depth, lump, blur_px_, blob.bright), map);
        }
    }

    void add_round(const Blob& blob, const GridMap& map) {
        const auto size = measure_round(blob);
        auto mark = mark_of(size, map);
        mark.bright = blob.bright;
        mark.step = step_;
        mark.out_of_focus = !blob.bright && is_out_of_focus(size, blob);
        const auto is_its_rim = [&](const Mark& other) {
            return other.kind == Kind::bubble && is_same_mark(mark, other);
        };
        if (size.opacity >= least_opacity && !(blob.bright && std::ranges::any_of(marks_, is_its_rim))) {
            marks_.push_back(mark);
        }
    }

    const Transmission& transmission_;
    cv::Mat1f smooth_;
    double noise_;
    GridMap map_;
    Purpose step_;
    double blur_px_;
    LineBlur line_blur_;
    double min_aspect_;
    cv::Mat1b found_;
    std::vector<Mark> marks_;
};

}  // namespace

std::vector<Mark> find_marks(const Transmission& transmission, const PlainView& view, const Rig& rig,
                             LineBlur line_blur, double min_aspect) {
    return Searcher(transmission, view, rig, std::move(line_blur), min_aspect).run();
}

Mark mark_of(const RoundSize& size, const GridMap& map) {
    const auto mm = map.to_mm(size.centre);
    const double diameter_mm = size.diameter_px * map.pixel_mm_at(mm);
    return {.kind = size.hollow ? Kind::bubble : Kind::spot,
            .place = {mm.x, mm.y, diameter_mm, diameter_mm},
            .size_mm = diameter_mm,
            .opacity = size.opacity};
}

bool is_same_mark(const Mark& one, const Mark& other) {
    constexpr double slack_mm = 0.1;
    // The one is inside the other's box, and for a line, whose box is mostly clean glass, also a line.
    const auto within = [&](const Place& small, const Place& large) {
        return std::abs(small.x_mm - large.x_mm) + small.across_mm / 4 <= large.across_mm / 2 + slack_mm &&
               std::abs(small.y_mm - large.y_mm) + small.down_mm / 4 <= large.down_mm / 2 + slack_mm;
    };
    return within(one.place, other.place) && (other.kind != Kind::line || one.kind == Kind::line || one.opacity < 0.5);
}

}  // namespace lcdqc
