#include "inspection/standard/assess.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "inspection/standard/dot_rules.hpp"
#include "inspection/standard/mark_rules.hpp"

namespace lcdqc {
namespace {

// How far each figure may be from the truth: flicker, glare and the spread between seatings.
constexpr double color_doubt_uv = 0.0007;
constexpr double blotch_doubt_share = 0.01;
constexpr double crosstalk_doubt_share = 0.005;
constexpr double contrast_doubt_ratio = 0.05;
constexpr double level_doubt_share = 0.02;

bool rejects_for(const std::vector<Finding>& findings, Kind kind) {
    return std::ranges::any_of(findings,
                               [&](const Finding& finding) { return finding.kind == kind && finding.rejects; });
}

/// A figure with one limit.
struct Gauge {
    Kind kind;
    const char* quantity;
    Bound bound;
    double limit;
    double doubt;
    const char* unit;
    Purpose step;
};

struct Assessor {
    const Standard& standard;
    std::vector<Finding> findings;

    /// Adds a finding if the value is past the limit or too near it to be sure.
    void check(const Gauge& gauge, std::optional<double> value, const Place& place, std::string_view what) {
        const double excess = (value.value_or(NAN) - gauge.limit) * (gauge.bound == Bound::at_most ? 1 : -1);
        if (!(excess >= -gauge.doubt)) {
            return;
        }
        const double scale = std::string_view(gauge.unit) == "%" ? 100 : 1;
        const Measure measure{gauge.quantity, *value * scale, gauge.limit * scale, gauge.bound, gauge.unit};
        auto finding = charge(standard, gauge.kind, measure, fmt::format(fmt::runtime(what), value_text(measure)));
        finding.rejects = excess > 0;
        finding.marginal = excess <= gauge.doubt;
        finding.place = place;
        finding.step = name_of(gauge.step);
        findings.push_back(std::move(finding));
    }

    /// For a kind with two limits, just checked: one cause is one finding.
    void keep_worst(Kind kind) {
        if (std::ranges::count(findings, kind, &Finding::kind) == 2) {
            const auto worth = [](const Finding& finding) { return std::pair(finding.rejects, !finding.marginal); };
            findings.erase(findings.end() - (worth(findings.back()) > worth(*(findings.end() - 2)) ? 2 : 1));
        }
    }

    void check_drive(const Readings& readings, const Glass& glass) {
        const auto& limits = standard.limits;
        const auto dots = place_of({0, 0, glass.rows(), glass.columns()}, glass);
        const double swing = readings.swing_share.value_or(NAN);
        check({Kind::contrast, "contrast ratio", Bound::at_least, limits.min_contrast_ratio, contrast_doubt_ratio, "",
               Purpose::checker},
              readings.contrast_ratio, dots, "a contrast ratio of {}");
        check({Kind::contrast, "swing drift", Bound::at_most, limits.swing_drift_share, level_doubt_share, "%",
               Purpose::checker},
              std::abs(swing - 1), dots,
              swing < 1 ? "dots {} weaker than the golden sample's" : "dots {} stronger than the golden sample's");
        keep_worst(Kind::contrast);
        // A screen that shows the wrong dots shows them in these two steps as well.
        if (rejects_for(findings, Kind::abnormal_screen)) {
            return;
        }
        check({Kind::crosstalk, "crosstalk", Bound::at_most, limits.crosstalk_share, crosstalk_doubt_share, "%",
               Purpose::window},
              readings.crosstalk_share, dots, "undriven dots in line with the window move by {} of the swing");
        check({Kind::abnormal_screen, "grey step", Bound::at_least, limits.min_grey_step_share, crosstalk_doubt_share,
               "%", Purpose::greys},
              readings.grey_step_share, dots, "one grey level is only {} of the swing above the one before");
    }

    void check_light(const Readings& readings, const Glass& glass) {
        const auto& limits = standard.limits;
        const Place view{glass.x.active_mm() / 2, glass.y.active_mm() / 2, glass.x.view_mm, glass.y.view_mm};
        const auto lit = glass.backlight == Backlight::own_pins ? Purpose::backlight : Purpose::all_off;
        check({Kind::background_color, "colour difference", Bound::at_most, limits.background_color_uv, color_doubt_uv,
               "u'v'", Purpose::bare},
              readings.background_uv, view, "the glass is {} from the golden sample's colour");
        check({Kind::backlight_color, "colour difference", Bound::at_most, limits.backlight_color_uv, color_doubt_uv,
               "u'v'", lit},
              readings.backlight_uv, view, "the backlight is {} from the golden sample's colour");
        check({Kind::backlight_uneven, "uniformity", Bound::at_least, limits.min_uniformity_share, level_doubt_share,
               "%", lit},
              readings.uniformity_share, view, "the dimmest zone has {} of the brightest's light");
        check({Kind::backlight_uneven, "colour difference", Bound::at_most, limits.zone_color_uv, color_doubt_uv,
               "u'v'", lit},
              readings.zone_uv, view, "two zones differ in colour by {}");
        keep_worst(Kind::backlight_uneven);
        check({Kind::backlight_dim, "brightness", Bound::at_least, limits.min_brightness_share, level_doubt_share, "%",
               lit},
              readings.brightness_share, view, "the centre has {} of the golden sample's light");
        const bool uneven = rejects_for(findings, Kind::backlight_uneven);
        for (const auto& [place, share, step] : readings.blotches) {
            if (!uneven || step != lit) {  // a dead LED's shadow is not a blotch as well
                check({Kind::blotch, "blotch", Bound::at_most, limits.blotch_share, blotch_doubt_share, "%", step},
                      std::abs(share), place,
                      share < 0 ? "a patch {} darker than its surroundings"
                                : "a patch {} brighter than its surroundings");
            }
        }
    }
};

/// A dot that a spot covers whole cannot be seen to react, and the spot is the one cause.
std::vector<FaultyDot> dots_in_sight(const Readings& readings, const Glass& glass) {
    auto dots = readings.faulty_dots;
    for (const auto& mark : readings.marks) {
        if (mark.kind == Kind::spot && mark.size_mm > std::max(glass.x.dot_size_mm, glass.y.dot_size_mm)) {
            std::erase_if(dots, [&](const FaultyDot& dot) {
                return std::hypot(glass.x.centre_mm(dot.column) - mark.place.x_mm,
                                  glass.y.centre_mm(dot.row) - mark.place.y_mm) < mark.size_mm / 2;
            });
        }
    }
    return dots;
}

std::vector<NotJudged> items_not_judged(const Readings& readings, const Standard& standard) {
    std::vector<NotJudged> items;
    for (const auto& item : standard.items) {
        const auto unmeasured =
            std::ranges::find_if(item.kinds, [&](Kind kind) { return readings.unmeasured.contains(kind); });
        if (item.method == Method::eye) {
            items.push_back({item.number, "judged by eye"});
        } else if (item.method == Method::fixture) {
            items.push_back({item.number, "measured by the fixture"});
        } else if (unmeasured != item.kinds.end()) {
            items.push_back({item.number, readings.unmeasured.at(*unmeasured)});
        }
    }
    return items;
}

}  // namespace

Judgement assess(const Readings& readings, const Glass& glass, const Standard& standard) {
    Assessor assessor{standard, judge_dots(readings.screen, dots_in_sight(readings, glass), glass, standard)};
    auto& findings = assessor.findings;
    assessor.check_drive(readings, glass);
    assessor.check_light(readings, glass);
    for (auto& finding : judge_marks(readings.marks, readings.uncertainty, standard)) {
        // A camera too coarse to pass a kind can still see a gross one.
        const bool beyond_doubt = finding.rejects && !finding.marginal && finding.measure.quantity != "count";
        if (beyond_doubt || !readings.unmeasured.contains(finding.kind)) {
            findings.push_back(std::move(finding));
        }
    }
    std::ranges::stable_sort(findings, std::greater{},
                             [](const Finding& finding) { return std::pair(finding.rejects, finding.level); });
    return {.verdict = verdict_of(findings),
            .findings = findings,
            .not_judged = items_not_judged(readings, standard),
            .figures = {readings.contrast_ratio, readings.swing_share, readings.uniformity_share,
                        readings.brightness_share}};
}

}  // namespace lcdqc
