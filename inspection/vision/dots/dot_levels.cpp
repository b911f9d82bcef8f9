#include "inspection/vision/dots/dot_levels.hpp"

#include <opencv2/imgproc.hpp>

#include "inspection/vision/geometry/dot_grid.hpp"
#include "inspection/vision/image/statistics.hpp"

namespace lcdqc {
namespace {

constexpr double outer_span_share = 0.7;
constexpr std::array margin_shares{0.45, 0.55, 0.65};  // of the way out: past the dots' shadows, short of the bezel's
constexpr int bare_reach_dots = 6;
constexpr float least_light = 1e-5F;

/// Lines of bare glass above the dots and then below them, with a point for each dot column.
cv::Mat2f margin_pixels(const Glass& glass, const GridMap& map, const cv::Rect2d& open_mm) {
    std::vector<double> xs_mm(glass.columns());
    std::ranges::generate(xs_mm, [&, column = 0]() mutable { return glass.x.centre_mm(column++); });
    std::vector<double> ys_mm;
    for (const auto& [edge_mm, bezel_mm] :
         {std::pair(0.0, open_mm.y), std::pair(glass.y.active_mm(), open_mm.br().y)}) {
        for (const double share : margin_shares) {
            ys_mm.push_back(edge_mm + share * (bezel_mm - edge_mm));
        }
    }
    return pixels_of(map, xs_mm, ys_mm);
}

cv::Mat1f bare_under_dots(const cv::Mat1f& margins, int rows) {
    constexpr int lines = margin_shares.size();
    cv::Mat1f ends(2, margins.cols);
    for (int column = 0; column < margins.cols; ++column) {
        const cv::Range near(std::max(column - bare_reach_dots, 0),
                             std::min(column + bare_reach_dots + 1, margins.cols));
        ends(0, column) = median(values_of(margins({0, lines}, near)));
        ends(1, column) = median(values_of(margins({lines, 2 * lines}, near)));
    }
    cv::resize(ends, ends, {margins.cols, rows});
    return ends;
}

cv::Vec3d typical_colour(const DotReader& reader, const cv::Mat3f& colour) {
    std::array<cv::Mat1f, 3> channels;
    cv::split(colour, channels.data());
    const auto typical = [&](const cv::Mat1f& channel) { return median(values_of(reader.read(channel))); };
    return {typical(channels[0]), typical(channels[1]), typical(channels[2])};
}

}  // namespace

DotLevels read_dot_levels(const FrameSet& frames, const Glass& glass, const Rig& rig, const GridMap& map,
                          const cv::Rect2d& open_mm) {
    const auto small_map = map.shrunk(rig.shrink);
    const auto margin = margin_pixels(glass, small_map, open_mm);
    const auto margins_in = [&](Purpose purpose) {
        cv::Mat1f light;
        cv::remap(frames[purpose].small, light, margin, cv::noArray(), cv::INTER_LINEAR, cv::BORDER_REPLICATE);
        return cv::Mat1f(light + least_light);
    };
    const auto off_margins = margins_in(Purpose::all_off);
    const DotReader middles(glass, small_map);
    DotLevels levels;
    for (const auto& step : frames.steps()) {
        if (step.lamp == frames.step(Purpose::all_off).lamp) {
            const double gain = levels.gain[step.purpose] = median(values_of(margins_in(step.purpose) / off_margins));
            levels.dots[step.purpose] = middles.read(frames[step.purpose].small) / gain + least_light;
        }
    }
    const auto plain = plain_step(glass);
    levels.bare = frames.step(plain).power ? bare_under_dots(off_margins, glass.rows()) : levels.dots.at(plain);
    if (const auto& on = frames[Purpose::all_on].colour; !on.empty()) {
        levels.hue_change = {typical_colour(middles, frames[plain].colour), typical_colour(middles, on)};
    }
    const DotReader all_over(glass, small_map, DotLevels::points_each_way, outer_span_share);
    levels.off_points = all_over.points(frames[Purpose::all_off].small) + least_light;
    levels.on_points = all_over.points(frames[Purpose::all_on].small) / levels.gain[Purpose::all_on] + least_light;
    return levels;
}

}  // namespace lcdqc
