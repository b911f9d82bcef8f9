#include "inspection/photograph/judge_photographs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "inspection/photograph/dot_trials.hpp"
#include "inspection/photograph/flaws.hpp"
#include "inspection/photograph/photograph_exhibit.hpp"
#include "inspection/standard/assess.hpp"

namespace lcdqc {
namespace {

constexpr std::size_t few_dots = 12;
constexpr double guessed_place_dots = 1;

constexpr auto mirrored = "the picture is mirrored: use the phone's back camera; if you did, fail the module by eye";
constexpr auto not_found =
    "no dot grid shows that pattern: get the whole glass into the photograph, sharp, not mirrored, free of glare and "
    "at least 3 pixels to a dot; if it is so already, the module is blank or shows something else, so fail it by eye";

/// A character module whose controller does not answer shows solid blocks on every other line.
std::optional<Aim> find_power_on_blocks(const cv::Mat& image, const Glass& glass) {
    const auto blocks = Bitmap::draw(glass.rows(), glass.columns(), [&](int row, int /*column*/) {
        return row / glass.y.dots_per_cell % 2 == 0 ? glass.levels - 1 : 0;
    });
    auto found = aim(image, glass, blocks, Effort::upright_only);
    if (!found || !found->differences.empty()) {
        return std::nullopt;
    }
    found->counted = true;  // A row more or less would not make them the pattern.
    return found;
}

/// Finds the grid by the photograph's own pattern, or else by another's: a screen may have failed to change.
std::optional<Aim> find_grid(const std::vector<Photograph>& all, const Photograph& own, const Glass& glass) {
    auto found = aim(own.image, glass, own.expected);
    const auto misfit = [](const std::optional<Aim>& aim) {
        return aim && !aim->dots_beyond_grid ? aim->differences.size() : SIZE_MAX;
    };
    std::vector<Bitmap> tried{own.expected};
    for (const auto& other : all) {
        if (misfit(found) > few_dots && std::ranges::count(tried, other.expected) == 0) {
            tried.push_back(other.expected);
            if (auto instead = aim(own.image, glass, other.expected); misfit(instead) < misfit(found)) {
                found = std::move(instead);
            }
        }
    }
    if (!found && glass.y.cells > 1) {
        found = find_power_on_blocks(own.image, glass);
    }
    return found;
}

/// Enough letters are their own mirror image for a grid to be found in one.
bool is_mirrored(const Photograph& photograph, const Aim& found, const Glass& glass) {
    const auto lit = count_differences(photograph.expected, Bitmap(glass.rows(), glass.columns()));
    if (std::ssize(found.differences) < lit / 2) {
        return false;
    }
    cv::Mat turned_over;
    cv::flip(photograph.image, turned_over, 1);
    const auto other = aim(turned_over, glass, photograph.expected, Effort::upright_only);
    return other && 2 * other->differences.size() < found.differences.size();
}

/// Two photographs that each show the other's pattern were handed in the wrong way round.
std::optional<std::string> mix_up(const std::vector<DotTrial>& trials) {
    if (never_changes(trials)) {
        return std::nullopt;
    }
    const auto shows = [](const DotTrial& trial, const DotTrial& other) {
        return count_differences(trial.seen, other.asked) < count_differences(trial.seen, trial.asked);
    };
    for (std::size_t one = 0; one < trials.size(); ++one) {
        for (std::size_t other = 0; other < trials.size(); ++other) {
            if (shows(trials[one], trials[other])) {
                return fmt::format("photograph {} shows the pattern of photograph {}: give each with its own pattern",
                                   one + 1, other + 1);
            }
        }
    }
    return std::nullopt;
}

/// From the millimetres of the glass as it was seen to the catalog's, which may have other gaps between cells.
Place in_catalog(Place place, const Glass& seen, const Glass& glass) {
    place.x_mm = along(place.x_mm, seen.x, glass.x);
    place.y_mm = along(place.y_mm, seen.y, glass.y);
    return place;
}

struct Blot {
    Place place;
    std::size_t photograph = 0;
};

/// Each once, however many photographs show it.
std::vector<Blot> blots_of(const std::vector<Aim>& aims, const Glass& glass) {
    std::vector<Blot> blots;
    for (std::size_t index = 0; index < aims.size(); ++index) {
        for (const auto& cover : aims[index].covers) {
            const auto place = in_catalog(place_of(cover.area_mm), aims[index].glass, glass);
            const auto same = [&](const Blot& known) {
                return known.photograph != index && std::abs(known.place.x_mm - place.x_mm) < place.across_mm / 2 &&
                       std::abs(known.place.y_mm - place.y_mm) < place.down_mm / 2;
            };
            if (std::ranges::none_of(blots, same)) {
                blots.push_back({place, index});
            }
        }
    }
    return blots;
}

Readings readings_of(const std::vector<DotTrial>& trials, const std::vector<Blot>& blots, const Glass& glass) {
    Readings readings{.uncertainty = {.diameter_mm = glass.x.dot_pitch_mm},
                      .screen = never_changes(trials) ? Screen::frozen : Screen::reacts,
                      .faulty_dots = faulty_dots(trials, glass)};
    for (const auto& [place, photograph] : blots) {
        readings.marks.push_back({.place = place, .size_mm = (place.across_mm + place.down_mm) / 2, .opacity = 1});
    }
    for (const auto kind : {Kind::spot, Kind::bubble, Kind::line}) {
        readings.unmeasured[kind] = "a photograph does not show fine marks";
    }
    for (const auto kind : {Kind::background_color, Kind::blotch, Kind::crosstalk, Kind::contrast,
                            Kind::backlight_uneven, Kind::backlight_dim, Kind::backlight_color}) {
        readings.unmeasured[kind] = "a photograph does not measure light or colour";
    }
    if (std::ranges::all_of(trials, [&](const DotTrial& trial) { return trial.asked == trials.front().asked; })) {
        readings.unmeasured[Kind::no_reaction] = "only one pattern was photographed";
    }
    return readings;
}

/// The photograph with the most wrong dots at a finding's place.
std::size_t photograph_showing(const Place& place, const std::vector<DotTrial>& trials, const Glass& glass) {
    const auto wrong_dots = [&](const DotTrial& trial) {
        int count = 0;
        for (int row = 0; row < glass.rows(); ++row) {
            for (int column = 0; column < glass.columns(); ++column) {
                const bool inside = std::abs(glass.x.centre_mm(column) - place.x_mm) < place.across_mm / 2 &&
                                    std::abs(glass.y.centre_mm(row) - place.y_mm) < place.down_mm / 2;
                count += inside && trial.asked.at(row, column) != trial.seen.at(row, column) ? 1 : 0;
            }
        }
        return count;
    };
    return std::ranges::max_element(trials, {}, wrong_dots) - trials.begin();
}

Judgement judge_read(const std::vector<DotTrial>& trials, const std::vector<Blot>& blots, const Glass& glass,
                     const Standard& standard) {
    auto judgement = assess(readings_of(trials, blots, glass), glass, standard);
    for (auto& finding : judgement.findings) {
        const auto blot = std::ranges::find(blots, finding.place.value(), &Blot::place);
        finding.step =
            photograph_name(blot != blots.end() ? blot->photograph : photograph_showing(*finding.place, trials, glass));
    }
    judgement.not_judged.push_back({0, "the electrical tests need the fixture"});
    if (std::ranges::any_of(trials, [](const DotTrial& trial) { return cv::countNonZero(trial.loose) > 0; })) {
        judgement.notes.emplace_back(
            "dots far from the pattern could not be placed, and do not count as seen: show one that reaches every "
            "corner");
    }
    judgement.dots_tried = dots_tried(trials);
    return judgement;
}

}  // namespace

PhotoInspection judge_photographs(const std::vector<Photograph>& photographs, const std::string& module,
                                  const Glass& glass, const Standard& standard) {
    for (const auto& photograph : photographs) {
        check_pattern(glass, photograph.expected);
    }
    std::vector<Aim> aims;
    std::vector<cv::Mat> images;
    std::vector<DotTrial> trials;
    for (const auto& photograph : photographs) {
        const auto which = photographs.size() > 1 ? fmt::format("photograph {}: ", aims.size() + 1) : "";
        auto found = find_grid(photographs, photograph, glass);
        if (!found) {
            return {retake(which + not_found), whole_photograph_exhibit(photograph.image, module, glass)};
        }
        if (is_mirrored(photograph, *found, glass)) {
            return {retake(which + mirrored), whole_photograph_exhibit(photograph.image, module, glass)};
        }
        if (const auto flaw = flaw_of(*found, photograph.expected, photograph.image)) {
            auto exhibit = photographs_exhibit({photograph.image}, {*found}, module, glass);
            if (flaw->place) {
                exhibit.retake_place = in_catalog(*flaw->place, found->glass, glass);
            }
            return {retake(which + flaw->reason), exhibit};
        }
        trials.push_back({photograph.expected, found->dots, aiming::Sites(found->glass).to_dots(found->hidden),
                          found->place_doubt_dots > guessed_place_dots});
        images.push_back(photograph.image);
        aims.push_back(std::move(*found));
    }
    const auto mixed_up = mix_up(trials);
    return {mixed_up ? retake(*mixed_up) : judge_read(trials, blots_of(aims, glass), glass, standard),
            photographs_exhibit(images, aims, module, glass)};
}

}  // namespace lcdqc
