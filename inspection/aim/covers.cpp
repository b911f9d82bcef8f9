#include "inspection/aim/covers.hpp"

#include <opencv2/imgproc.hpp>

#include "inspection/vision/geometry/dot_grid.hpp"
#include "inspection/vision/image/statistics.hpp"

// Levels here are coded values, from 0 to 255. Each is held against a surface too stiff to follow a cover.

namespace lcdqc::aiming {
namespace {

constexpr double blot_share = 0.45;      // of the unlit glass's level: about a sixth of its light
constexpr double black_share = 0.33;     // no shadow is as deep
constexpr double darker_than_lit = 0.6;  // lit dots vary less than this from one part of the glass to another
constexpr double outline_share = 0.7;    // of the unlit level: what lies round a blot is glass again
constexpr double glare_share = 0.45;     // of the way from the glass's own colour to white
constexpr double least_headroom = 25;    // nearer to white than this, glass cannot be told from glare
constexpr double white = 255;
constexpr int least_blot_sites = 2;  // each way
constexpr int least_glare_sites = 3;
constexpr int least_telling_sites = 3;
constexpr int fringe_sites = 1;

/// The quadratic surface that most of the marked values lie on.
cv::Mat1f stiff_surface(const cv::Mat1f& values, const cv::Mat1b& marked) {
    using Terms = cv::Vec6d;
    const auto terms_at = [&](cv::Point site) {
        const double x = 2.0 * site.x / values.cols - 1;
        const double y = 2.0 * site.y / values.rows - 1;
        return Terms(1, x, y, x * x, x * y, y * y);
    };
    std::vector<cv::Point> points;
    cv::findNonZero(marked, points);
    const double middle = median(values_of(values, marked));
    cv::Mat1f surface(values.size(), static_cast<float>(middle));
    constexpr int rounds = 4;
    for (int round = 0; round < rounds; ++round) {
        constexpr double least_tolerance = 8;
        constexpr double tolerated_misses = 4;
        const double tolerance =
            least_tolerance + tolerated_misses * median(values_of(cv::abs(values - surface), marked));
        auto normal = cv::Matx66d::eye();
        Terms pull;
        for (const auto& site : points) {
            const double weight = square(std::max(1 - square((values(site) - surface(site)) / tolerance), 0.0));
            normal += terms_at(site) * terms_at(site).t() * weight;
            pull += terms_at(site) * (weight * (values(site) - middle));
        }
        const Terms fit = normal.solve(pull, cv::DECOMP_CHOLESKY);
        for (auto site = surface.begin(); site != surface.end(); ++site) {
            *site = static_cast<float>(middle + fit.dot(terms_at(site.pos())));
        }
    }
    return surface;
}

/// The solid regions of `suspect`, at least `side` sites each way, in which some sites cannot be lit dots.
std::vector<cv::Mat1b> regions_of(const cv::Mat1b& suspect, int side, const cv::Mat1b& telling) {
    const cv::Mat1b block(side, side, 1);
    cv::Mat1b solid;
    cv::erode(suspect, solid, block, {0, 0}, 1, cv::BORDER_CONSTANT, 0);
    cv::dilate(solid, solid, block, {side - 1, side - 1});
    cv::Mat1i labels;
    std::vector<cv::Mat1b> regions;
    for (int label = cv::connectedComponents(solid, labels) - 1; label > 0; --label) {
        if (const cv::Mat1b region = labels == label; cv::countNonZero(region & telling) >= least_telling_sites) {
            regions.push_back(region);
        }
    }
    return regions;
}

Cover cover_of(Cover::Kind kind, const cv::Mat1b& region, const cv::Mat1b& suspect, const Sites& sites) {
    return {kind, sites.area_mm(cv::boundingRect(region)), grown(grown(region, 1) & suspect, fringe_sites)};
}

/// A bezel hides a strip along one side, a finger comes in from it, and a cable's shadow crosses to the other.
bool lies_along_the_rim(const cv::Mat1b& region, const Sites& sites) {
    const int on_rim = cv::countNonZero(region & (sites.kinds() == Sites::rim));
    const double depth = static_cast<double>(cv::countNonZero(region)) / std::max(on_rim, 1);
    const auto box = cv::boundingRect(region);
    return on_rim > 2 * depth || box.width == region.cols || box.height == region.rows;
}

}  // namespace

std::vector<Cover> find_covers(const Reading& reading, const Sites& sites, const Bitmap& expected, const Glass& glass) {
    const cv::Mat1f seen = sites.from_dots(drive_of(reading.dots, glass));
    const cv::Mat1f asked = sites.from_dots(drive_of(expected, glass));
    const cv::Mat1b dots = sites.kinds() == Sites::dot;
    const cv::Mat1b gaps = ~dots & (sites.kinds() != Sites::rim);
    const cv::Mat1b unlit = dots & (seen == 0);
    const cv::Mat1b lit = (seen == 1) & (asked == 1);
    const cv::Mat1b unasked = gaps | (dots & (asked == 0));
    std::array<cv::Mat1f, 3> channels;
    cv::split(reading.colours, channels.data());
    std::vector<Cover> covers;

    const cv::Mat1f level = (channels[0] + channels[1] + channels[2]) / 3;
    const cv::Mat1f share = level / cv::max(stiff_surface(level, unlit), 1);
    const double lit_share = median(values_of(share, lit));
    const cv::Mat1b dark = share < blot_share;
    const cv::Mat1b never_so_dark =
        lit_share > 1 ? gaps | dots : cv::Mat(unasked & (gaps | (share < darker_than_lit * lit_share)));
    for (const auto& region : regions_of(dark, least_blot_sites, never_so_dark)) {
        const cv::Mat1b outline = grown(region, 3) & ~grown(region, 2) & (unlit | gaps);
        const bool sharp = median(values_of(share, outline)) > outline_share;
        const bool blot = sharp && median(values_of(share, region)) < black_share && !lies_along_the_rim(region, sites);
        covers.push_back(cover_of(blot ? Cover::Kind::blot : Cover::Kind::obstruction, region, dark, sites));
    }

    // Glare adds to every channel, so the weakest shows it even where the others are clipped.
    const cv::Mat1f paleness = cv::min(cv::Mat(cv::min(channels[0], channels[1])), channels[2]);
    const auto whitened = [&](const cv::Mat1f& own) {
        return cv::Mat1b((paleness - own > glare_share * (white - own)) & (white - own > least_headroom));
    };
    const auto pale = whitened(stiff_surface(paleness, unlit));
    const auto paler_than_lit = whitened(cv::Mat1f(sites.size(), median(values_of(paleness, lit))));
    const cv::Mat1b never_so_pale = lit_share < 1 ? gaps | dots : cv::Mat(gaps | (unasked & paler_than_lit));
    for (const auto& region : regions_of(pale, least_glare_sites, never_so_pale)) {
        covers.push_back(cover_of(Cover::Kind::glare, region, pale, sites));
    }
    return covers;
}

}  // namespace lcdqc::aiming
