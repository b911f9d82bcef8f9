#include "inspection/vision/golden_format.hpp"

#include <fmt/format.h>

#include <charconv>
#include <nlohmann/json.hpp>

#include "inspection/vision/light/blotches.hpp"

namespace lcdqc {
namespace {

using nlohmann::json;

constexpr auto format_name = "lcdqc golden sample";
constexpr int format_version = 1;
constexpr double picture_scale = 10'000;  // a picture's values are kept as four hexadecimal digits each
constexpr int most_pixels_each_way = 30'000;

void require(bool holds, std::string_view what) {
    if (!holds) {
        throw std::invalid_argument(fmt::format("the golden sample is damaged: its {} is impossible", what));
    }
}

double number(const json& parent, const char* key, double least, double most) {
    const double value = parent.at(key);
    require(value >= least && value <= most, key);
    return value;
}

int whole_number(const json& parent, const char* key, int least, int most) {
    return static_cast<int>(number(parent, key, least, most));
}

json picture_json(const cv::Mat1f& picture) {
    std::string digits;
    for (const float value : picture) {
        fmt::format_to(std::back_inserter(digits), "{:04x}", cv::saturate_cast<std::uint16_t>(value * picture_scale));
    }
    return digits;
}

cv::Mat1f picture_from(const json& text, cv::Size size) {
    const auto& digits = text.get_ref<const std::string&>();
    require(digits.size() == 4 * static_cast<std::size_t>(size.area()), "picture");
    cv::Mat1f picture(size);
    const char* next = digits.data();
    for (float& value : picture) {
        unsigned code = 0;
        require(std::from_chars(next, next + 4, code, 16).ptr == next + 4, "picture");
        value = static_cast<float>(code / picture_scale);
        next += 4;
    }
    return picture;
}

json axis_json(const Axis& axis) {
    return {{"cells", axis.cells},
            {"dots", axis.dots_per_cell},
            {"dot_size_mm", axis.dot_size_mm},
            {"dot_pitch_mm", axis.dot_pitch_mm},
            {"cell_pitch_mm", axis.cell_pitch_mm},
            {"view_mm", axis.view_mm}};
}

Axis axis_from(const json& axis) {
    return {whole_number(axis, "cells", 1, 1024),   whole_number(axis, "dots", 2, 1024),
            number(axis, "dot_size_mm", 0.01, 500), number(axis, "dot_pitch_mm", 0.01, 500),
            number(axis, "cell_pitch_mm", 0, 500),  number(axis, "view_mm", 0.01, 500)};
}

constexpr std::array polarity_names{"positive", "negative", "either"};
constexpr std::array backlight_names{"none", "own-pins", "with-power"};

template <typename Enum>
Enum choice(const json& parent, const char* key, const std::array<const char*, 3>& names) {
    const auto found = std::ranges::find(names, parent.at(key).get<std::string>());
    require(found != names.end(), key);
    return static_cast<Enum>(found - names.begin());
}

json quad_json(const Quad& corners) {
    json text;
    for (const auto& corner : corners) {
        text.push_back({corner.x, corner.y});
    }
    return text;
}

Quad quad_from(const json& text) {
    Quad corners;
    std::ranges::transform(text.get<std::array<std::array<double, 2>, 4>>(), corners.begin(), [](const auto& corner) {
        require(std::hypot(corner[0], corner[1]) < 2 * most_pixels_each_way, "corner");
        return cv::Point2d(corner[0], corner[1]);
    });
    return corners;
}

json rig_json(const Rig& rig) {
    const auto& matrix = rig.map.perspective().val;
    json text{{"width_px", rig.frame.width},
              {"height_px", rig.frame.height},
              {"perspective", std::vector(std::begin(matrix), std::end(matrix))},
              {"distortion", rig.map.lens().distortion},
              {"shrink", rig.shrink},
              {"sharpening", rig.sharpening.amount},
              {"sharpening_radius_px", rig.sharpening.radius_px},
              {"blur_px", rig.blur_px},
              {"window_blur_px", rig.window_blur_px},
              {"falloff", rig.falloff},
              {"monochrome", rig.monochrome},
              {"dust", json::array()}};
    if (rig.window) {
        text["window_mm"] = quad_json(*rig.window);
    }
    for (const auto& corners : rig.seen) {
        text["seen_px"].push_back(quad_json(corners));
    }
    for (const auto& [area, transmission] : rig.dust) {
        text["dust"].push_back({{"x_px", area.x},
                                {"y_px", area.y},
                                {"width_px", area.width},
                                {"height_px", area.height},
                                {"transmission", picture_json(transmission)}});
    }
    return text;
}

cv::Size size_from(const json& text) {
    return {whole_number(text, "width_px", 1, most_pixels_each_way),
            whole_number(text, "height_px", 1, most_pixels_each_way)};
}

Rig rig_from(const json& text) {
    const auto frame = size_from(text);
    Rig rig{.frame = frame,
            .map = {cv::Matx33d(text.at("perspective").get<std::array<double, 9>>().data()),
                    Lens::of_frame(frame, number(text, "distortion", -0.5, 0.5))},
            .shrink = whole_number(text, "shrink", 1, std::min(frame.width, frame.height)),
            .sharpening = {number(text, "sharpening", 0, 10), number(text, "sharpening_radius_px", 0.1, 10)},
            .blur_px = number(text, "blur_px", 0.1, 100),
            .window_blur_px = number(text, "window_blur_px", 0, 1000),
            .falloff = number(text, "falloff", -5, 0),
            .monochrome = text.at("monochrome")};
    if (text.contains("window_mm")) {
        rig.window = quad_from(text["window_mm"]);
    }
    for (const auto& corners : text.at("seen_px")) {
        rig.seen.push_back(quad_from(corners));
    }
    for (const auto& shadow : text.at("dust")) {
        const cv::Point corner(whole_number(shadow, "x_px", 0, frame.width),
                               whole_number(shadow, "y_px", 0, frame.height));
        rig.dust.push_back({{corner, size_from(shadow)}, picture_from(shadow.at("transmission"), size_from(shadow))});
    }
    return rig;
}

json zones_json(const Lighting::Zones& zones) {
    json text;
    for (const auto& bgr : zones) {
        text.push_back({bgr[2], bgr[1], bgr[0]});
    }
    return text;
}

Lighting::Zones zones_from(const json& text) {
    Lighting::Zones zones;
    std::ranges::transform(text.get<std::array<std::array<double, 3>, 9>>(), zones.begin(),
                           [](const auto& rgb) { return cv::Vec3d(rgb[2], rgb[1], rgb[0]); });
    return zones;
}

json look_json(const Look& look) {
    json text{{"bright_dots", look.bright_dots},
              {"on_over_off", look.on_over_off},
              {"swing", look.swing},
              {"lamp_rgb", zones_json(look.lighting.lamp)},
              {"backlight_rgb", zones_json(look.lighting.backlight)}};
    for (const auto& [step, light] : look.shading) {
        text["shading"][std::string(name_of(step))] = picture_json(light);
    }
    return text;
}

Look look_from(const json& text, const Glass& glass) {
    Look look{.bright_dots = text.at("bright_dots"),
              .on_over_off = number(text, "on_over_off", 1e-6, 1e6),
              .swing = number(text, "swing", 1e-3, 1e6),
              .lighting = {zones_from(text.at("lamp_rgb")), zones_from(text.at("backlight_rgb"))}};
    for (const auto step : {plain_step(glass), Purpose::all_off, Purpose::all_on}) {
        look.shading[step] = picture_from(text.at("shading").at(std::string(name_of(step))), shading_size(glass));
    }
    return look;
}

Golden golden_from(const json& text) {
    const auto& glass = text.at("glass");
    Golden golden{.module = text.at("module"),
                  .glass = {axis_from(glass.at("across")), axis_from(glass.at("down")),
                            whole_number(glass, "levels", 2, 10), choice<Polarity>(glass, "polarity", polarity_names),
                            choice<Backlight>(glass, "backlight", backlight_names)},
                  .samples = whole_number(text, "samples", 1, 1'000'000),
                  .simulated = text.at("simulated"),
                  .protective_film = text.at("protective_film"),
                  .bench_values = text.at("bench"),
                  .rig = rig_from(text.at("rig"))};
    golden.look = look_from(text.at("look"), golden.glass);
    const cv::Rect2d frame({}, golden.rig.frame);
    const auto corners = golden.rig.map.to_pixels(active_corners(golden.glass));
    require(std::ranges::all_of(corners, [&](cv::Point2d corner) { return frame.contains(corner); }) &&
                golden.pixel_mm() < golden.glass.x.dot_pitch_mm,
            "perspective");
    return golden;
}

}  // namespace

std::string golden_to_text(const Golden& golden) {
    const auto& glass = golden.glass;
    const json text{{"format", format_name},
                    {"version", format_version},
                    {"module", golden.module},
                    {"glass",
                     {{"across", axis_json(glass.x)},
                      {"down", axis_json(glass.y)},
                      {"levels", glass.levels},
                      {"polarity", polarity_names.at(static_cast<std::size_t>(glass.polarity))},
                      {"backlight", backlight_names.at(static_cast<std::size_t>(glass.backlight))}}},
                    {"samples", golden.samples},
                    {"simulated", golden.simulated},
                    {"protective_film", golden.protective_film},
                    {"bench", golden.bench_values},
                    {"rig", rig_json(golden.rig)},
                    {"look", look_json(golden.look)}};
    return text.dump(1) + "\n";
}

Golden golden_from_text(std::string_view text) {
    const auto document = json::parse(text, nullptr, false);
    if (!document.is_object() || !document.contains("format") || document["format"] != format_name) {
        throw std::invalid_argument("not a whole golden sample; make one with `lcdqc golden`");
    }
    try {
        if (const int version = document.at("version"); version != format_version) {
            throw std::invalid_argument(
                fmt::format("the golden sample has format version {}, which needs a newer lcdqc", version));
        }
        return golden_from(document);
    } catch (const json::exception& error) {
        throw std::invalid_argument(fmt::format("the golden sample is damaged: {}", error.what()));
    }
}

}  // namespace lcdqc
