#include "inspection/standard/mark_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

namespace lcdqc {
namespace {

constexpr int ignored = -1;

/// A mark with the row of its rule: `ignored`, a band's index, or one past the last band.
struct Banded {
    Finding finding;
    int band = ignored;
};

int band_of(double diameter_mm, const RoundRule& rule) {
    if (diameter_mm <= rule.ignore_mm) {
        return ignored;
    }
    const auto fits = [&](const RoundRule::Band& band) { return diameter_mm <= band.up_to_mm; };
    return static_cast<int>(std::ranges::find_if(rule.bands, fits) - rule.bands.begin());
}

int band_of(double length_mm, double width_mm, const LineRule& rule) {
    if (width_mm <= rule.ignore_width_mm) {
        return ignored;
    }
    const auto fits = [&](const LineRule::Band& band) {
        return length_mm <= band.length_mm && width_mm <= band.width_mm;
    };
    return static_cast<int>(std::ranges::find_if(rule.bands, fits) - rule.bands.begin());
}

Finding finding_for(const Mark& mark, const Standard& standard, Measure measure, std::string detail) {
    auto finding = charge(standard, mark.kind, std::move(measure), std::move(detail));
    finding.place = mark.place;
    finding.step = name_of(mark.step);
    return finding;
}

Banded band_round(const Mark& mark, double doubt_mm, const RoundRule& rule, const Standard& standard) {
    const int band = band_of(mark.size_mm, rule);
    const int last = static_cast<int>(rule.bands.size()) - 1;
    const double limit_mm =
        std::min(band, last) == ignored ? rule.ignore_mm : rule.bands[std::min(band, last)].up_to_mm;
    const auto what = mark.kind == Kind::spot ? (mark.bright ? "bright spot" : "dark spot") : name_of(mark.kind);
    auto finding = finding_for(mark, standard, {"diameter", mark.size_mm, limit_mm, Bound::at_most, "mm"},
                               fmt::format("{} of {:.3f} mm", what, mark.size_mm));
    finding.diameter_mm = mark.size_mm;
    finding.rejects = band > last;
    finding.marginal = band_of(mark.size_mm - doubt_mm, rule) != band_of(mark.size_mm + doubt_mm, rule);
    return {finding, band};
}

/// The length where some band is wide enough for the line, and else the width.
Measure deciding_measure(const Mark& mark, int band, const LineRule& rule) {
    double width_limit_mm = rule.ignore_width_mm;
    double length_limit_mm = 0;
    for (const auto& row : rule.bands) {
        width_limit_mm = std::max(width_limit_mm, row.width_mm);
        length_limit_mm = std::max(length_limit_mm, mark.width_mm <= row.width_mm ? row.length_mm : 0);
    }
    if (band == ignored) {
        width_limit_mm = rule.ignore_width_mm;
    } else if (band < static_cast<int>(rule.bands.size())) {
        width_limit_mm = rule.bands[band].width_mm;
    } else if (length_limit_mm > 0) {
        return {"length", mark.size_mm, length_limit_mm, Bound::at_most, "mm"};
    }
    return {"width", mark.width_mm, width_limit_mm, Bound::at_most, "mm"};
}

Banded band_line(const Mark& mark, const Uncertainty& doubt, const Standard& standard) {
    const auto& rule = standard.limits.line;
    const int band = band_of(mark.size_mm, mark.width_mm, rule);
    auto finding = finding_for(mark, standard, deciding_measure(mark, band, rule),
                               fmt::format("line {:.2f} mm long and {:.3f} mm wide", mark.size_mm, mark.width_mm));
    finding.length_mm = mark.size_mm;
    finding.width_mm = mark.width_mm;
    finding.rejects = band == static_cast<int>(rule.bands.size());
    finding.marginal = band_of(mark.size_mm - doubt.length_mm, mark.width_mm - doubt.width_mm, rule) !=
                       band_of(mark.size_mm + doubt.length_mm, mark.width_mm + doubt.width_mm, rule);
    return {finding, band};
}

template <typename Bands>
void apply_counts(std::vector<Banded>& marks, const Bands& bands) {
    for (auto& [finding, band] : marks) {
        if (band == ignored || finding.rejects) {
            continue;
        }
        const auto count = static_cast<double>(std::ranges::count(marks, band, &Banded::band));
        if (count > bands[band].allowed) {
            finding.rejects = true;
            finding.measure = {"count", count, static_cast<double>(bands[band].allowed), Bound::at_most, ""};
            finding.detail += fmt::format(", one of {} of its size", count);
        }
    }
}

void apply_spacing(std::vector<Banded>& marks, double spacing_mm, double doubt_mm) {
    for (auto& mark : marks) {
        double nearest_mm = INFINITY;
        for (const auto& other : marks) {
            if (&other != &mark && other.band != ignored && mark.band != ignored) {
                nearest_mm = std::min(nearest_mm, std::hypot(other.finding.place->x_mm - mark.finding.place->x_mm,
                                                             other.finding.place->y_mm - mark.finding.place->y_mm));
            }
        }
        auto& finding = mark.finding;
        finding.marginal |= !finding.rejects && std::abs(nearest_mm - spacing_mm) <= doubt_mm;
        if (!finding.rejects && nearest_mm < spacing_mm) {
            finding.rejects = true;
            finding.measure = {"spacing", nearest_mm, spacing_mm, Bound::at_least, "mm"};
            finding.detail += fmt::format(", {:.1f} mm from another", nearest_mm);
        }
    }
}

std::vector<Banded> judge_kind(Kind kind, const std::vector<Mark>& marks, const Uncertainty& doubt,
                               const Standard& standard) {
    const auto& round_rule = kind == Kind::bubble ? standard.limits.bubble : standard.limits.spot;
    const double doubt_mm = kind == Kind::stuck_dot ? 0 : doubt.diameter_mm;  // a dot's size is the datasheet's
    std::vector<Banded> banded;
    for (const auto& mark : marks) {
        if (mark.kind == kind) {
            auto one = kind == Kind::line ? band_line(mark, doubt, standard)
                                          : band_round(mark, doubt_mm, round_rule, standard);
            if (one.band != ignored || one.finding.marginal) {
                banded.push_back(std::move(one));
            }
        }
    }
    if (kind == Kind::line) {
        apply_counts(banded, standard.limits.line.bands);
    } else {
        apply_counts(banded, round_rule.bands);
        apply_spacing(banded, round_rule.spacing_mm, doubt_mm);
    }
    return banded;
}

}  // namespace

std::vector<Finding> judge_marks(const std::vector<Mark>& marks, const Uncertainty& uncertainty,
                                 const Standard& standard) {
    std::vector<Finding> findings;
    for (const auto kind : {Kind::spot, Kind::bubble, Kind::line, Kind::stuck_dot}) {
        std::ranges::transform(judge_kind(kind, marks, uncertainty, standard), std::back_inserter(findings),
                               &Banded::finding);
    }
    return findings;
}

}  // namespace lcdqc
