#include "inspection/vision/marks/dust.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/image/statistics.hpp"
#include "inspection/vision/marks/round_size.hpp"

namespace lcdqc {
namespace {

constexpr double smoothing_px = 2;
constexpr double core_depth = 0.06;
constexpr double fringe_depth = 0.025;
constexpr double fringe_growth = 0.25;  // of its size, each way: where a soft shadow has faded into the noise
constexpr double largest_mm = 3;        // on the glass; a larger patch is a blotch
constexpr double least_blotch_mm = 1.6;
constexpr double unseen_border_mm = 0.3;
constexpr double largest_unknown_mm = 2;
constexpr double hot_transmission = 1.15;  // a hot pixel is no part of the shadow that it lies in
constexpr double blind_transmission = 0.4;
constexpr double still_there_share = 0.5;

/// The share of the shadow's depth that the light shows, allowing for a slope of the light itself.
double presence(const cv::Mat1f& transmission, const cv::Mat1f& light, const cv::Mat1b& judged) {
    const float brightest = 2 * median(values_of(light, judged));  // a hot pixel must not outweigh the shadow
    cv::Matx44d normal;
    cv::Vec4d pull;
    for (int row = 0; row < light.rows; ++row) {
        for (int column = 0; column < light.cols; ++column) {
            if (judged(row, column) != 0) {
                const cv::Vec4d terms(1, 1.0 * column / light.cols - 0.5, 1.0 * row / light.rows - 0.5,
                                      transmission(row, column) - 1);
                normal += terms * terms.t();
                pull += terms * std::min(light(row, column), brightest);
            }
        }
    }
    const cv::Vec4d fit = normal.solve(pull, cv::DECOMP_SVD);
    return fit[0] > 0 ? fit[3] / fit[0] : 0;
}

}  // namespace

DustFinder::DustFinder(cv::Size frame) : clearest_(frame, 0.0F), sum_(frame, 0.0F), count_(frame, 0) {}

void DustFinder::add(const Transmission& capture) {
    const auto& area = capture.area;
    cv::Mat1f smooth;
    cv::GaussianBlur(capture.share, smooth, {}, smoothing_px);
    smooth.copyTo(clearest_(area), capture.judged & (smooth > clearest_(area)));
    cv::add(sum_(area), capture.share, sum_(area), capture.judged);
    cv::add(count_(area), 1, count_(area), capture.judged);
}

std::vector<Dust> DustFinder::shadows(double pixel_mm) const {
    cv::Mat1b unclaimed = count_ > 0;
    std::vector<std::vector<cv::Point>> outlines;
    cv::findContours(unclaimed & (clearest_ < 1 - fringe_depth), outlines, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
    std::vector<Dust> dust;
    for (const auto& outline : outlines) {
        const auto fringe = cv::boundingRect(outline);
        double darkest = 0;
        cv::minMaxLoc(clearest_(fringe), &darkest, nullptr, nullptr, nullptr, count_(fringe));
        const double size_px = std::sqrt(cv::contourArea(outline));
        if (darkest > 1 - core_depth || size_px * pixel_mm > largest_mm) {
            continue;
        }
        const int growth = cvCeil(fringe_growth * size_px + smoothing_px);
        const auto box =
            (fringe - cv::Point(growth, growth) + cv::Size(2 * growth, 2 * growth)) & cv::Rect({}, count_.size());
        cv::Mat1b own = cv::Mat1b::zeros(box.size());
        cv::fillPoly(own, std::vector{outline}, 255, cv::LINE_8, 0, -box.tl());
        cv::dilate(own, own, cv::getStructuringElement(cv::MORPH_ELLIPSE, {2 * growth + 1, 2 * growth + 1}));
        own &= unclaimed(box);
        cv::Mat1f transmission;
        cv::divide(sum_(box), count_(box), transmission, 1, CV_32F);
        transmission.setTo(1, (own == 0) | (transmission > hot_transmission));
        unclaimed(box).setTo(0, own);  // a pixel that two shadows reach is divided once
        dust.push_back({box, transmission});
    }
    return dust;
}

bool could_be_a_mark(const Dust& shadow, double blur_px, double pixel_mm) {
    const auto blob = make_blob(1 - shadow.transmission, shadow.transmission != 1, blur_px, false);
    const auto size = measure_round(blob);
    const auto outline = spread_of(blob.smooth > size.opacity / 2);
    const bool like_a_speck =
        !size.hollow && size.opacity < most_dust_opacity && outline.along < square(2.5) * outline.across;
    return !(like_a_speck || is_out_of_focus(size, blob)) || size.diameter_px * pixel_mm > least_blotch_mm;
}

bool may_be_unknown_dust(const Place& place, const GridMap& map, const Rig& rig) {
    const cv::Point2d mm(place.x_mm, place.y_mm);
    const double size_mm = std::max(place.across_mm, place.down_mm);
    const double clear_px = (size_mm / 2 + unseen_border_mm) / map.pixel_mm_at(mm);
    return size_mm < largest_unknown_mm && std::ranges::none_of(rig.seen, [&](const Quad& corners) {
               const std::vector<cv::Point2f> outline(corners.begin(), corners.end());
               return cv::pointPolygonTest(outline, map.to_pixel(mm), true) > clear_px;
           });
}

void take_out_dust(const std::vector<Dust>& dust, cv::Rect area, cv::Mat1f& light, cv::Mat1b& judged) {
    for (const auto& shadow : dust) {
        const auto both = shadow.area & area;
        if (both.empty()) {
            continue;
        }
        const cv::Mat1f transmission = shadow.transmission(both - shadow.area.tl());
        const auto part = both - area.tl();
        if (presence(transmission, light(part), judged(part)) > still_there_share) {
            cv::divide(light(part), cv::max(transmission, 0.02), light(part));
            cv::Mat1b blind = transmission < blind_transmission;
            cv::dilate(blind, blind, cv::Mat());
            judged(part).setTo(0, blind);
        }
    }
}

}  // namespace lcdqc
