#include "station/bench/aim_report.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace lcdqc {
namespace {

constexpr std::size_t most_listed_differences = 12;
constexpr double doubtful_corner_dots = 0.5;

double rounded(double value, int decimals) {
    const double unit = std::pow(10, decimals);
    return std::round(value * unit) / unit + 0.0;  // adding 0 turns -0 into 0
}

struct ExposureWords {
    std::string_view name;
    std::string_view advice;
};

ExposureWords words_for(const Exposure& exposure) {
    switch (exposure.state()) {
        case Exposure::State::dark: return {"dark", ": expose for longer"};
        case Exposure::State::clipped: return {"clipped", ": shorten the exposure"};
        default: return {"good", ""};
    }
}

}  // namespace

nlohmann::json aim_json(const Aim& aim) {
    auto corners = nlohmann::json::array();
    for (const auto& corner : aim.corners) {
        corners.push_back({rounded(corner.x, 1), rounded(corner.y, 1)});
    }
    auto differences = nlohmann::json::array();
    for (const auto& dot : aim.differences) {
        differences.push_back(
            {{"row", dot.row}, {"column", dot.column}, {"expected", dot.expected}, {"seen", dot.seen}});
    }
    return {{"found", true},
            {"corners", corners},
            {"in_frame", aim.in_frame},
            {"corner_doubt_dots", rounded(aim.corner_doubt_dots, 2)},
            {"dots", aim.dots.to_text()},
            {"differences", differences},
            {"focus",
             {{"state", aim.focus.sharp() ? "sharp" : "soft"},
              {"blur_px", rounded(aim.focus.blur_px, 2)},
              {"blur_dots", rounded(aim.focus.blur_dots, 3)}}},
            {"exposure",
             {{"state", words_for(aim.exposure).name},
              {"level", rounded(aim.exposure.level, 3)},
              {"clipped_share", rounded(aim.exposure.clipped_share, 3)}}},
            {"pixels_per_mm", rounded(aim.pixels_per_mm, 2)},
            {"pixels_per_dot", rounded(aim.pixels_per_dot, 2)},
            {"turn_degrees", rounded(aim.turn_degrees, 1)}};
}

std::string aim_text(const Aim& aim) {
    std::string text = "Corners   ";
    for (const auto& corner : aim.corners) {
        text += fmt::format(" ({:.0f}, {:.0f})", corner.x, corner.y);
    }
    if (!aim.in_frame) {
        text += ", partly outside the frame";
    } else if (aim.corner_doubt_dots > doubtful_corner_dots) {
        text += fmt::format(", give or take {:.1f} dots: fill more of the display", aim.corner_doubt_dots);
    }
    text += fmt::format("\nScale      {:.1f} pixels per mm, {:.1f} per dot, turned {:.1f} degrees\n", aim.pixels_per_mm,
                        aim.pixels_per_dot, rounded(aim.turn_degrees, 1));
    text += fmt::format("Focus      {} (blur {:.1f} pixels, {:.2f} dots)\n",
                        aim.focus.sharp() ? "sharp" : "soft: refocus", aim.focus.blur_px, aim.focus.blur_dots);
    const auto [state, advice] = words_for(aim.exposure);
    text += fmt::format("Exposure   {}{} (level {:.0f} %, {:.0f} % clipped)\n", state, advice, 100 * aim.exposure.level,
                        100 * aim.exposure.clipped_share);
    const int dots = aim.dots.rows() * aim.dots.columns();
    text += aim.differences.empty()
                ? fmt::format("Dots       all {} as expected\n", dots)
                : fmt::format("Dots       {} of {} not as expected\n", aim.differences.size(), dots);
    for (std::size_t index = 0; index < std::min(aim.differences.size(), most_listed_differences); ++index) {
        const auto& dot = aim.differences[index];
        text += fmt::format("           row {}, column {}: expected {}, seen {}\n", dot.row, dot.column, dot.expected,
                            dot.seen);
    }
    if (aim.differences.size() > most_listed_differences) {
        text += "           and more: --picture shows them all\n";
    }
    return text;
}

}  // namespace lcdqc
