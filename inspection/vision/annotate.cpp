#include "inspection/vision/annotate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <sstream>

#include "inspection/vision/image/linear_light.hpp"

namespace lcdqc {
namespace {

constexpr int view_width_px = 1400;
constexpr int most_view_height_px = 900;
const cv::Size crop_size(400, 300);
constexpr int gap_px = 14;
constexpr int line_px = 28;
constexpr std::size_t crops_in_view = 3;
constexpr int font = cv::FONT_HERSHEY_DUPLEX;

const cv::Scalar ground(38, 34, 32);
const cv::Scalar white(245, 245, 245);
const cv::Scalar red(70, 60, 255);
const cv::Scalar amber(30, 190, 255);
const cv::Scalar green(110, 210, 80);

void write(cv::Mat3b& picture, const std::string& text, cv::Point baseline, const cv::Scalar& colour,
           double scale = 0.62) {
    cv::putText(picture, text, baseline, font, scale, colour, scale > 0.8 ? 2 : 1, cv::LINE_AA);
}

/// Text on a plate, so that it reads on any glass.
void write_label(cv::Mat3b& picture, const std::string& text, cv::Point baseline, const cv::Scalar& colour) {
    const auto size = cv::getTextSize(text, font, 0.62, 1, nullptr);
    baseline = {std::clamp(baseline.x, 4, picture.cols - size.width - 4),
                std::clamp(baseline.y, size.height + 5, picture.rows - 5)};
    cv::rectangle(picture, baseline + cv::Point(-4, 5), baseline + cv::Point(size.width + 4, -size.height - 5), ground,
                  cv::FILLED);
    write(picture, text, baseline, colour);
}

std::vector<std::string> wrapped(const std::string& text) {
    std::vector<std::string> lines;
    std::istringstream words(text);
    for (std::string word; words >> word;) {
        if (lines.empty() || cv::getTextSize(lines.back() + " " + word, font, 0.62, 1, nullptr).width > view_width_px) {
            lines.push_back(word);
        } else {
            lines.back() += " " + word;
        }
    }
    return lines;
}

cv::Scalar colour_of(const Finding& finding) {
    return finding.rejects ? red : amber;
}

Raster raster_round(cv::Point2d middle_mm, double pixel_mm, cv::Size size) {
    return {middle_mm - cv::Point2d(size.width - 1, size.height - 1) * (pixel_mm / 2), {pixel_mm, pixel_mm}, size};
}

/// Detail comes from every pixel of the luma, and colour, where the frame has it, from the small copy.
cv::Mat3b picture_of(const Frame& frame, const GridMap& map, const Raster& raster, const Golden& golden) {
    const int shrink = std::max(cvFloor(raster.step_mm.x / golden.pixel_mm()), 1);
    const cv::Mat1f light = shrink == 1
                                ? to_linear(rectify(frame.luma, map, raster))
                                : cv::Mat1f(rectify(shrink_to_linear(frame.luma, shrink), map.shrunk(shrink), raster));
    cv::Mat3f colour;
    cv::cvtColor(light, colour, cv::COLOR_GRAY2BGR);
    if (!frame.colour.empty()) {
        const auto small_map = map.shrunk(golden.rig.shrink);
        cv::Mat3f small_light;
        cv::cvtColor(rectify(frame.small, small_map, raster) + 1e-4, small_light, cv::COLOR_GRAY2BGR);
        colour = colour.mul(rectify(frame.colour, small_map, raster) / small_light);
    }
    return to_srgb(colour);
}

void draw_scale_bar(cv::Mat3b& picture, double pixel_mm) {
    const double about_mm = picture.cols * pixel_mm / 5;
    const double decade = std::pow(10, std::floor(std::log10(about_mm)));
    const double bar_mm = decade * (about_mm >= 5 * decade ? 5 : (about_mm >= 2 * decade ? 2 : 1));
    const int bar_px = cvRound(bar_mm / pixel_mm);
    const cv::Point start(12, picture.rows - 17);
    cv::rectangle(picture, start - cv::Point(6, 12), start + cv::Point(bar_px + 8, 12), ground, cv::FILLED);
    cv::rectangle(picture, cv::Rect(start.x, start.y - 2, bar_px, 5), white, cv::FILLED);
    write_label(picture, fmt::format("{:g} mm", bar_mm), start + cv::Point(bar_px + 12, 7), white);
}

/// The box stands clear of the mark, so that it hides none of it.
cv::Rect draw_box(cv::Mat3b& picture, const Place& place, const cv::Scalar& colour, const Raster& raster) {
    constexpr double clear_px = 10;
    const auto middle = (cv::Point2d(place.x_mm, place.y_mm) - raster.first_mm) / raster.step_mm.x;
    const auto half =
        cv::Point2d(place.across_mm, place.down_mm) / (2 * raster.step_mm.x) + cv::Point2d(clear_px, clear_px);
    const auto box = cv::Rect(middle - half, middle + half) & cv::Rect(2, 2, picture.cols - 4, picture.rows - 4);
    cv::rectangle(picture, box, ground, 4);
    cv::rectangle(picture, box, colour, 2);
    return box;
}

cv::Mat3b glass_view(const Exhibit& exhibit, const std::vector<Finding>& findings) {
    const auto layout = view_layout(exhibit.glass);
    const Raster raster{layout.first_mm, {layout.pixel_mm, layout.pixel_mm}, layout.glass.size()};
    const auto first_placed =
        std::ranges::find_if(findings, [](const Finding& finding) { return finding.place.has_value(); });
    auto picture = exhibit.picture(first_placed == findings.end() ? "" : first_placed->step, raster);
    if (exhibit.retake_place) {
        draw_box(picture, *exhibit.retake_place, amber, raster);
    }
    if (exhibit.to_scale) {
        draw_scale_bar(picture, layout.pixel_mm);
    }
    for (std::size_t index = findings.size(); index-- > 0;) {
        if (findings[index].place) {
            const auto box = draw_box(picture, *findings[index].place, colour_of(findings[index]), raster);
            write_label(picture, std::to_string(index + 1), {box.br().x + 8, box.y + 14}, colour_of(findings[index]));
        }
    }
    return picture;
}

void write_caption(cv::Mat3b& picture, cv::Point corner, std::size_t number, const Finding& finding) {
    const auto standing = finding.rejects ? name_of(finding.level) : "allowed";
    write(picture,
          fmt::format("{}  {}, item {}: {}{}", number, name_of(finding.kind), finding.item, standing,
                      finding.marginal ? ", marginal" : ""),
          corner + cv::Point(0, line_px - 4), colour_of(finding));
    write(picture, fmt::format("{} {}", finding.measure.quantity, value_text(finding.measure)),
          corner + cv::Point(0, 2 * line_px - 4), white);
    write(picture, "limit: " + limit_text(finding.measure), corner + cv::Point(0, 3 * line_px - 4), white);
}

}  // namespace

ViewLayout view_layout(const Glass& glass) {
    constexpr double border_mm = 0.8;
    constexpr int width_px = view_width_px + 2 * gap_px;
    const cv::Size2d size_mm(glass.x.view_mm + 2 * border_mm, glass.y.view_mm + 2 * border_mm);
    const double pixel_mm = std::max(size_mm.width / view_width_px, size_mm.height / most_view_height_px);
    const cv::Size size(size_mm / pixel_mm);
    return {width_px,
            {{(width_px - size.width) / 2, 2 * line_px}, size},
            raster_round(active_corners(glass)[2] / 2, pixel_mm, size).first_mm,
            pixel_mm};
}

Exhibit exhibit_of(const std::vector<Frame>& frames, const Inspection& inspection, const Golden& golden,
                   bool simulated) {
    const auto picture = [set = FrameSet(frames, golden.glass), map = inspection.map.value_or(golden.rig.map), golden](
                             const std::string& name, const Raster& raster) {
        const auto step = std::ranges::find(set.steps(), name, &Step::name);
        return picture_of(set[step == set.steps().end() ? plain_step(golden.glass) : step->purpose], map, raster,
                          golden);
    };
    return {golden.module, golden.glass, simulated, picture};
}

cv::Mat3b finding_crop(const Exhibit& exhibit, const Finding& finding) {
    if (!finding.place) {
        return {};
    }
    constexpr double context = 1.3;
    const auto& place = *finding.place;
    const double pixel_mm =
        std::max({exhibit.least_crop_mm / crop_size.width, context * place.across_mm / crop_size.width,
                  context * place.down_mm / crop_size.height});
    const auto raster = raster_round({place.x_mm, place.y_mm}, pixel_mm, crop_size);
    auto crop = exhibit.picture(finding.step, raster);
    draw_box(crop, place, colour_of(finding), raster);
    draw_scale_bar(crop, pixel_mm);
    return crop;
}

cv::Mat3b annotated_view(const Exhibit& exhibit, const Judgement& judgement, std::size_t most_crops) {
    const auto view = glass_view(exhibit, judgement.findings);
    const auto reason = wrapped(judgement.retake_reason);
    const auto shown = std::min({judgement.findings.size(), most_crops, crops_in_view});
    const auto layout = view_layout(exhibit.glass);
    const int crops_top = layout.glass.br().y + gap_px;
    const int below_px = shown > 0 ? crop_size.height + 3 * line_px + gap_px
                                   : (reason.empty() ? 0 : static_cast<int>(reason.size()) * line_px + gap_px);
    cv::Mat3b picture(crops_top + below_px, layout.width_px);
    picture.setTo(ground);

    const auto verdict_colour =
        judgement.verdict == Verdict::pass ? green : (judgement.verdict == Verdict::retake ? amber : red);
    write(picture, fmt::format("{}: {}", exhibit.module, name_of(judgement.verdict)), {gap_px, 38}, verdict_colour,
          0.95);
    if (exhibit.simulated) {
        write(picture, "SIMULATED", {picture.cols - 185, 38}, amber, 0.95);
    }
    view.copyTo(picture(layout.glass));
    for (int top = crops_top; const auto& line : reason) {
        top += line_px;
        write(picture, line, {gap_px, top - 4}, white);
    }
    for (std::size_t index = 0; index < shown; ++index) {
        const cv::Point corner(gap_px + static_cast<int>(index * view_width_px / crops_in_view), crops_top);
        if (const auto crop = finding_crop(exhibit, judgement.findings[index]); !crop.empty()) {
            crop.copyTo(picture({corner, crop_size}));
        }
        write_caption(picture, corner + cv::Point(0, crop_size.height), index + 1, judgement.findings[index]);
    }
    return picture;
}

}  // namespace lcdqc
