#include "inspection/photograph/photograph_exhibit.hpp"

#include <opencv2/imgproc.hpp>

namespace lcdqc {
namespace {

constexpr double least_crop_dots = 16;  // enough to tell which character a dot is in

cv::Mat3b square_on(const cv::Mat& image, const Aim& aim, const Glass& glass, const Raster& raster) {
    std::vector<double> xs_mm(raster.size.width);
    std::vector<double> ys_mm(raster.size.height);
    std::ranges::generate(xs_mm, [&, at = 0]() mutable { return along(raster.at(at++, 0).x, glass.x, aim.glass.x); });
    std::ranges::generate(ys_mm, [&, at = 0]() mutable { return along(raster.at(0, at++).y, glass.y, aim.glass.y); });
    const int shrink = std::max(cvFloor(raster.step_mm.x * aim.pixels_per_mm), 1);
    cv::Mat small;
    cv::resize(image, small, {}, 1.0 / shrink, 1.0 / shrink, cv::INTER_AREA);
    cv::Mat upright;
    cv::remap(small, upright, pixels_of(aim.map.shrunk(shrink), xs_mm, ys_mm), cv::noArray(), cv::INTER_CUBIC);
    return to_plain_colour(upright);
}

}  // namespace

std::string photograph_name(std::size_t index) {
    return "photograph-" + std::to_string(index + 1);
}

double along(double mm, const Axis& from, const Axis& to) {
    const int cell = from.nearest_dot(mm) / from.dots_per_cell;
    return mm + cell * (to.cell_pitch_mm - from.cell_pitch_mm);
}

Exhibit photographs_exhibit(const std::vector<cv::Mat>& images, const std::vector<Aim>& aims, const std::string& module,
                            const Glass& glass) {
    const auto picture = [images, aims, glass](const std::string& step, const Raster& raster) {
        std::size_t shown = 0;
        for (std::size_t index = 0; index < images.size(); ++index) {
            shown = photograph_name(index) == step ? index : shown;
        }
        return square_on(images[shown], aims[shown], glass, raster);
    };
    return {
        .module = module, .glass = glass, .picture = picture, .least_crop_mm = least_crop_dots * glass.x.dot_pitch_mm};
}

Exhibit whole_photograph_exhibit(const cv::Mat& image, const std::string& module, const Glass& glass) {
    const auto picture = [image](const std::string& /*step*/, const Raster& raster) {
        const auto size = raster.size;
        const double scale = std::min(1.0 * size.width / image.cols, 1.0 * size.height / image.rows);
        const cv::Size fitted(std::max(cvFloor(image.cols * scale), 1), std::max(cvFloor(image.rows * scale), 1));
        cv::Mat small;
        cv::resize(image, small, fitted, 0, 0, cv::INTER_AREA);
        cv::Mat3b whole(size, cv::Vec3b());
        to_plain_colour(small).copyTo(whole({cv::Point((size - fitted) / 2), fitted}));
        return whole;
    };
    return {.module = module, .glass = glass, .picture = picture, .to_scale = false};
}

}  // namespace lcdqc
