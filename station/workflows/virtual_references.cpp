#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "fixtures/virtual/dice.hpp"
#include "fixtures/virtual/palette.hpp"
#include "fixtures/virtual/planting.hpp"
#include "inspection/vision/image/linear_light.hpp"
#include "inspection/vision/quality/resolution.hpp"
#include "station/workflows/virtual_study.hpp"

namespace lcdqc::workflows {
namespace {

using gauge::Quantity;
using sim::Fault;

constexpr double least_share = 0.2;  // of a limit: the smallest fault on a good unit,
constexpr double most_share = 1.5;   // and the largest on a bad one
constexpr double edge_clearance_mm = 0.3;
constexpr double least_spot_opacity = 0.7;
constexpr double least_line_opacity = 0.8;

/// One reference unit in the making. Its verdict follows from the side of the limit that its fault is drawn on.
struct Draft {
    const Glass& glass;
    const Limits& limits;
    gauge::Values sizes = gauge::tolerances_of(limits, 0);
    bool good = true;
    cv::RNG dice;
    sim::VirtualUnit unit;
    gauge::Values known;
    Readings truth;  ///< Of what `known` has no place for.
    double spare_spacing_mm = INFINITY;
    std::optional<Kind> kind;
    std::string note;

    double up_to(double limit, double least = least_share) {
        return limit * (good ? dice.uniform(least, 1.0) : most_share - dice.uniform(0.0, most_share - 1));
    }

    /// Anywhere in the viewing area that a mark of this reach fits.
    cv::Point2d place(cv::Point2d reach_mm) {
        const auto along = [&](const Axis& axis, double reach) {
            return axis.active_mm() / 2 +
                   dice.uniform(-1.0, 1.0) * std::max(axis.view_mm / 2 - reach - edge_clearance_mm, 0.0);
        };
        return {along(glass.x, reach_mm.x), along(glass.y, reach_mm.y)};
    }

    cv::Point2d any_way(double distance) {
        const double angle = dice.uniform(0.0, 2 * std::numbers::pi);
        return {distance * std::cos(angle), distance * std::sin(angle)};
    }

    void name(Kind fault, std::string words) {
        kind = fault;
        note = std::move(words);
    }

    void spot(sim::Shade shade) {
        const double mm = known[Quantity::spot] = up_to(sizes[Quantity::spot]);
        const double oval = dice.uniform(-0.12, 0.12);
        const double opacity = dice.uniform(least_spot_opacity, 1.0);
        unit.marks.spots = {{place({mm, mm}), mm * (1 + oval), mm * (1 - oval), shade, opacity}};
        name(Kind::spot, fmt::format("{} spot of {:.3f} mm, {:.0f} % opaque",
                                     shade == sim::Shade::dark ? "dark" : "bright", mm, 100 * opacity));
    }

    /// Two that are each allowed, but not close together.
    void pair_of_spots() {
        const double apart = limits.spot.spacing_mm * (good ? dice.uniform(1.0, 1.3) : dice.uniform(0.5, 1.0));
        const double mm = (limits.spot.ignore_mm + limits.spot.bands.front().up_to_mm) / 2;
        const auto middle = place({apart / 2 + mm, mm});
        const cv::Point2d half(apart / 2, 0);
        unit.marks.spots = {{middle - half, mm, mm}, {middle + half, mm, mm}};
        spare_spacing_mm = apart - limits.spot.spacing_mm;
        name(Kind::spot, fmt::format("two spots {:.2f} mm apart", apart));
    }

    void bubble() {
        const double mm = known[Quantity::bubble] = up_to(sizes[Quantity::bubble]);
        unit.marks.bubbles = {{place({mm / 2, mm / 2}), mm}};
        name(Kind::bubble, fmt::format("bubble of {:.3f} mm", mm));
    }

    void line(double length_mm, double width_mm) {
        known.insert({{Quantity::line_length, length_mm}, {Quantity::line_width, width_mm}});
        const double bend_deg = dice.uniform(0, 2) * dice.uniform(-120.0, 120.0);
        const double opacity = dice.uniform(least_line_opacity, 1.0);
        unit.marks.lines = {{place({length_mm / 2, length_mm / 2}), length_mm, width_mm, dice.uniform(0.0, 180.0),
                             bend_deg, sim::Shade::dark, opacity}};
        name(Kind::line,
             fmt::format("line of {:.2f} by {:.4f} mm, {:.0f} % opaque", length_mm, width_mm, 100 * opacity));
    }

    void wide_line() {
        const double length_mm = sizes[Quantity::line_length] * dice.uniform(0.35, 0.9);
        line(length_mm, up_to(sizes[Quantity::line_width]));
    }

    /// As wide as the middle of one band, and as long as that band allows.
    void long_line() {
        const auto& bands = limits.line.bands;
        const auto& band = bands.at(dice.uniform(0, static_cast<int>(bands.size())));
        double narrower_mm = limits.line.ignore_width_mm;
        double longest_mm = 0;
        for (const auto& other : bands) {
            narrower_mm = std::max(narrower_mm, other.width_mm < band.width_mm ? other.width_mm : 0);
            longest_mm = std::max(longest_mm, other.width_mm >= band.width_mm ? other.length_mm : 0);
        }
        line(up_to(longest_mm, 0.5), (narrower_mm + band.width_mm) / 2);
    }

    void blotch() {
        const double depth = up_to(limits.blotch_share);
        const double share = dice.uniform(0, 2) == 0 ? -depth : depth;
        const double mm = dice.uniform(2.5, 4.5);
        unit.marks.blotches = {{place({mm, mm}), mm, share}};
        truth.blotches = {{.share = share}};
        name(Kind::blotch, fmt::format("blotch of {:+.1f} %, {:.1f} mm across", 100 * share, mm));
    }

    void crosstalk() {
        truth.crosstalk_share = unit.dots.crosstalk = up_to(limits.crosstalk_share);
        name(Kind::crosstalk, fmt::format("crosstalk of {:.1f} %", 100 * unit.dots.crosstalk));
    }

    void weak_dots() {
        unit.dots.swing = 1 - up_to(limits.swing_drift_share);
        known[Quantity::swing] = 100 * unit.dots.swing;
        name(Kind::contrast, fmt::format("a swing of {:.1f} %", 100 * unit.dots.swing));
    }

    double lit_shift_uv() const {
        const auto colour = [&](const sim::Lighting& lighting) {
            return chromaticity(sim::palette_of(glass, {}, lighting).backlight.undriven);
        };
        return glass.backlight == Backlight::none ? 0 : cv::norm(colour(unit.lighting) - colour({}));
    }

    /// The tint shows by the backlight too, where it may be larger. A good unit is within both limits.
    void tinted_glass() {
        auto& tint = unit.lighting.glass_tint;
        tint = any_way(up_to(limits.background_color_uv));
        unit.lighting.backlight_tint = {};
        if (good) {
            const double share = cv::norm(tint) / limits.background_color_uv;
            tint *= share / std::max(share, lit_shift_uv() / limits.backlight_color_uv);
            truth.backlight_uv = lit_shift_uv();
        }
        truth.background_uv = cv::norm(tint);
        name(Kind::background_color, fmt::format("glass tinted by {:.4f} u'v'", *truth.background_uv));
    }

    void tinted_backlight() {
        truth.backlight_uv = up_to(limits.backlight_color_uv);
        unit.lighting.glass_tint = {};
        unit.lighting.backlight_tint = any_way(*truth.backlight_uv);
        name(Kind::backlight_color, fmt::format("backlight tinted by {:.4f} u'v'", *truth.backlight_uv));
    }

    void dim_backlight() {
        truth.brightness_share = unit.lighting.backlight_share = 1 - up_to(1 - limits.min_brightness_share);
        name(Kind::backlight_dim, fmt::format("a brightness of {:.1f} %", 100 * unit.lighting.backlight_share));
    }

    void uneven_backlight() {
        unit.lighting.backlight_uniformity = 1 - up_to(1 - limits.min_uniformity_share);
        known[Quantity::uniformity] = 100 * unit.lighting.backlight_uniformity;
        name(Kind::backlight_uneven, fmt::format("a uniformity of {:.1f} %", known[Quantity::uniformity]));
    }

    /// A fault that has no size, or on a good unit none at all.
    void plain(int turn) {
        note = "no fault";
        if (good) {
            return;
        }
        auto faults = sim::faults_of(glass);
        const bool dot_rejects = (glass.x.dot_size_mm + glass.y.dot_size_mm) / 2 > sizes[Quantity::spot];
        std::erase_if(faults, [&](Fault fault) {
            const bool of_dots =
                fault >= (dot_rejects ? Fault::dead_dot : Fault::open_row) && fault <= Fault::frozen_screen;
            return !of_dots && fault != Fault::wrong_greys && fault != Fault::backlight_dead;
        });
        const auto fault = faults.at(turn % faults.size());
        unit = sim::faulty_unit(glass, fault, unit.seed);
        note = name_of(fault);
    }
};

using Planter = std::function<void(Draft&, int round)>;

/// Marks come twice as often as the rest, since they are sized; the first few make a fair small study.
std::vector<Planter> planters_for(const Glass& glass, const Limits& limits) {
    const auto plant = [](auto fault, auto... how) { return [=](Draft& draft, int) { (draft.*fault)(how...); }; };
    const auto plain = [](int offset) { return [=](Draft& draft, int round) { draft.plain(2 * round + offset); }; };
    std::vector<Planter> planters;
    for (const auto shade : {sim::Shade::dark, sim::Shade::bright}) {
        planters.insert(planters.end(), {plant(&Draft::spot, shade), plant(&Draft::bubble)});
        if (!limits.line.bands.empty()) {
            planters.insert(planters.end(), {plant(&Draft::wide_line), plant(&Draft::long_line)});
        }
        planters.emplace_back(plain(shade == sim::Shade::dark ? 0 : 1));
    }
    planters.insert(planters.end(), {plant(&Draft::weak_dots), plant(&Draft::blotch), plant(&Draft::crosstalk),
                                     plant(&Draft::tinted_glass)});
    if (const auto& rule = limits.spot; !rule.bands.empty() && rule.bands.front().allowed >= 2 && rule.spacing_mm > 0 &&
                                        2 * rule.spacing_mm < glass.x.view_mm) {
        planters.emplace_back(plant(&Draft::pair_of_spots));
    }
    if (glass.backlight != Backlight::none) {
        planters.insert(planters.end(), {plant(&Draft::uneven_backlight), plant(&Draft::dim_backlight),
                                         plant(&Draft::tinted_backlight)});
    }
    return planters;
}

gauge::Reference reference_of(const Draft& draft, int number, const Recipe& recipe) {
    const auto* item = draft.kind && !draft.good ? recipe.standard.item_for(*draft.kind) : nullptr;
    const auto uncertainty = uncertainty_of(recipe.golden);
    const auto marginal = [&](const Readings& truth) {
        return gauge::is_marginal(truth, uncertainty, draft.glass, recipe.standard);
    };
    return {.serial = fmt::format("{}-{:03}", draft.good ? 'G' : 'B', number),
            .good = draft.good,
            .item = item != nullptr ? item->number : 0,
            .known = draft.known,
            .marginal = marginal(gauge::readings_of(draft.known)) || marginal(draft.truth) ||
                        std::abs(draft.spare_spacing_mm) <= uncertainty.diameter_mm,
            .note = draft.note};
}

}  // namespace

std::vector<VirtualReference> draw_references(const Recipe& recipe, int good, int bad, std::uint32_t seed) {
    const auto planters = planters_for(recipe.module.glass, recipe.standard.limits);
    const auto kinds = static_cast<int>(planters.size());
    std::vector<VirtualReference> units;
    for (const bool is_good : {true, false}) {
        for (int index = 0; index < (is_good ? good : bad); ++index) {
            Draft draft{.glass = recipe.module.glass,
                        .limits = recipe.standard.limits,
                        .good = is_good,
                        .dice = sim::dice_for(seed, 2 * index + (is_good ? 1000 : 1001))};
            draft.unit = sim::good_unit(draft.dice.next());
            planters[index % kinds](draft, index / kinds);
            units.push_back({reference_of(draft, index + 1, recipe), draft.unit});
        }
    }
    return units;
}

}  // namespace lcdqc::workflows
