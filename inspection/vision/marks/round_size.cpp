#include "inspection/vision/marks/round_size.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/image/statistics.hpp"

namespace lcdqc {
namespace {

constexpr double hollow_share = 0.7;  // of the rim's depth, at the middle
constexpr double core_sigmas = 2.2;   // inside the edge, where the blur has no more effect
constexpr double soft_sigmas = 2;     // an edge this many times softer than the lens's is out of focus
constexpr double soft_opacity = 0.7;  // but nothing that far out of focus is this dark
constexpr double ring_bin_px = 0.5;
constexpr double ring_doubt = 0.015;  // in the depth of a bin: noise, and a lens that is not quite Gaussian
constexpr double rim_growth = 1.15;
constexpr double ring_reach_sigmas = 3;

double peak_of(const Blob& blob) {
    double highest = 0;
    cv::minMaxLoc(blob.smooth, nullptr, &highest);
    return median(values_of(blob.smooth, blob.smooth >= 0.8 * highest));
}

/// Long axis over short. The outline at half depth has the mark's own proportions, blurred or not.
double axis_ratio(const Spread& outline) {
    constexpr double pixel_variance = 1.0 / 12;
    return std::sqrt((outline.along + pixel_variance) / (outline.across + pixel_variance));
}

double mean_over_equivalent_diameter(double ratio) {
    return (ratio + 1) / (2 * std::sqrt(ratio));
}

/// The band between a quarter and three quarters of the depth is 1.35 sigma wide.
double edge_blur(const Blob& blob, double peak) {
    const auto radius = [&](double share) {
        return std::sqrt(cv::countNonZero(filled(blob.smooth > share * peak)) / CV_PI);
    };
    return (radius(0.25) - radius(0.75)) / 1.35;
}

/// A mark too small to have a core never shows its whole opacity; the blur says how much it shows.
double solid_opacity(const Blob& blob, const cv::Mat1f& inside_px, double blocked) {
    const cv::Mat1b core = inside_px > core_sigmas * blob.blur_px + 0.5;
    if (cv::countNonZero(core) >= 5) {
        return std::min(cv::mean(blob.depth, core)[0], blob.most_opacity());
    }
    double highest = 0;
    cv::minMaxLoc(blob.smooth, nullptr, &highest);
    // A lens has wider skirts than the Gaussian that fits its edges, and a speck loses its light into them.
    const double sigma = blob.smooth_blur_px() * (1 + Blob::blur_doubt_share);
    double opacity = highest;
    for (int round = 0; round < 20; ++round) {
        const double shown = 1 - std::exp(-blocked / (opacity * CV_PI) / (2 * square(sigma)));
        opacity = std::min(highest / shown, blob.most_opacity());
    }
    return opacity;
}

/// The mean depth at each distance from the centre, with the oval made round.
struct RadialBin {
    double radius_px = 0;
    double depth = 0;
    double count = 0;
};

std::vector<RadialBin> radial_profile(const Blob& blob, const Spread& outline, double least_px, double most_px) {
    const double stretch = std::sqrt(axis_ratio(outline));
    std::vector<RadialBin> bins(cvCeil(most_px / ring_bin_px));
    for (int row = 0; row < blob.depth.rows; ++row) {
        for (int column = 0; column < blob.depth.cols; ++column) {
            const auto out = cv::Point2d(column, row) - outline.centre;
            const double radius_px = std::hypot(out.ddot(outline.axis) / stretch, out.cross(outline.axis) * stretch);
            if (radius_px >= least_px && radius_px < most_px) {
                auto& bin = bins[cvFloor(radius_px / ring_bin_px)];
                bin = {bin.radius_px + radius_px, bin.depth + blob.depth(row, column), bin.count + 1};
            }
        }
    }
    std::erase_if(bins, [](const RadialBin& bin) { return bin.count == 0; });
    for (auto& bin : bins) {
        bin = {bin.radius_px / bin.count, bin.depth / bin.count, bin.count};
    }
    return bins;
}

struct Ring {
    double outer_px = 0;
    double opacity = 0;
    double misfit = 0;  ///< A sum of squares, in units of the doubt in each term.
};

Ring fit_depths(const std::vector<RadialBin>& bins, double outer_px, double rim_px, double sigma) {
    // Blur draws a curved edge toward its centre.
    const auto disc = [&](double radius_px, double at_px) {
        return blurred_edge(radius_px - square(sigma) / (2 * radius_px) - at_px, sigma);
    };
    cv::Matx22d normal;
    cv::Vec2d pull;
    double squares = 0;
    for (const auto& bin : bins) {
        const double middle = disc(outer_px - rim_px, bin.radius_px);
        const cv::Vec2d terms(disc(outer_px, bin.radius_px) - middle, middle);
        normal += terms * terms.t();
        pull += bin.depth * terms;
        squares += square(bin.depth);
    }
    const cv::Vec2d depths = normal.solve(pull, cv::DECOMP_LU);
    return {outer_px, depths[0], (squares - depths.dot(pull)) / square(ring_doubt)};
}

/// A fine dark rim looks just like a wider, paler one through a slightly sharper lens. Rather than pick one,
/// this averages all the rings that could have given the profile, each by how well it does.
Ring fit_ring(const Blob& blob, const Spread& outline) {
    const double seen_px = std::sqrt(outline.weight / CV_PI);
    const auto bins = radial_profile(blob, outline, seen_px - 6 * blob.blur_px - seen_px / 4,
                                     seen_px + ring_reach_sigmas * blob.blur_px);
    std::vector<Ring> rings;
    for (const double blur_doubts : {-2, -1, 0, 1, 2}) {
        const double sigma = blob.blur_px * (1 + blur_doubts * Blob::blur_doubt_share);
        for (int rim_step = 0; sigma / 2 * std::pow(rim_growth, rim_step) < seen_px / 2; ++rim_step) {
            const double rim_px = sigma / 2 * std::pow(rim_growth, rim_step);
            // The outline at half depth lies this far outside a blurred rim.
            const double halo_px = (std::hypot(rim_px, 2.35 * sigma) - rim_px) / 2;
            for (int outer_step = -6; outer_step <= 6; ++outer_step) {
                auto ring = fit_depths(bins, seen_px - halo_px + outer_step * sigma / 10, rim_px, sigma);
                ring.misfit += square(blur_doubts);
                if (ring.opacity > 0 && ring.opacity <= blob.most_opacity()) {
                    rings.push_back(ring);
                }
            }
        }
    }
    if (rings.empty()) {
        return {seen_px, peak_of(blob)};
    }
    const double best = std::ranges::min(rings, {}, &Ring::misfit).misfit;
    cv::Vec3d sums;
    for (const auto& ring : rings) {
        sums += std::exp((best - ring.misfit) / 2) * cv::Vec3d(ring.outer_px, ring.opacity, 1);
    }
    return {sums[0] / sums[2], sums[1] / sums[2]};
}

}  // namespace

bool is_out_of_focus(const RoundSize& size, const Blob& blob) {
    return size.edge_blur_px > soft_sigmas * blob.smooth_blur_px() && size.opacity < soft_opacity;
}

RoundSize measure_round(const Blob& blob) {
    const double peak = peak_of(blob);
    const double blocked = cv::sum(blob.depth)[0];
    const auto solid = filled(blob.smooth > peak / 2);
    const auto outline = spread_of(solid);
    if (outline.weight <= 0 || blocked <= 0) {
        return {};
    }
    cv::Mat1f inside_px;
    cv::distanceTransform(solid, inside_px, cv::DIST_L2, cv::DIST_MASK_5);
    double deepest_px = 0;
    cv::minMaxLoc(inside_px, nullptr, &deepest_px);

    RoundSize size{.centre = outline.centre, .edge_blur_px = edge_blur(blob, peak)};
    size.hollow = cv::mean(blob.smooth, inside_px > 0.7 * deepest_px)[0] < hollow_share * peak;
    double radius_px = 0;
    if (size.hollow) {
        const auto ring = fit_ring(blob, outline);
        radius_px = ring.outer_px;
        size.opacity = ring.opacity;
    } else {
        size.opacity = solid_opacity(blob, inside_px, blocked);
        radius_px = std::sqrt(blocked / size.opacity / CV_PI);
    }
    size.diameter_px = 2 * radius_px * mean_over_equivalent_diameter(axis_ratio(outline));
    return size;
}

}  // namespace lcdqc
