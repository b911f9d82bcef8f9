#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "inspection/standard/kind.hpp"
#include "inspection/standard/standard.hpp"

namespace lcdqc {

/// A box on the glass, by its centre from the top-left corner of the active area.
struct Place {
    double x_mm = 0;
    double y_mm = 0;
    double across_mm = 0;
    double down_mm = 0;

    bool operator==(const Place&) const = default;
};

/// Which side of its limit a good unit is on.
enum class Bound { at_most, at_least };

/// The figure that a finding was judged on.
struct Measure {
    std::string quantity;  ///< A name for programs and translation, such as "diameter", "count" or "uniformity".
    double value = 0;
    double limit = 0;
    Bound bound = Bound::at_most;
    std::string unit;  ///< "mm", "%", "mA", "V", "dots", "u'v'", or empty.

    bool operator==(const Measure&) const = default;
};

struct Finding {
    Kind kind = Kind::spot;
    int item = 0;  ///< 0 for an electrical finding that the standard does not number.
    Level level = Level::minor;
    bool rejects = true;    ///< False for one that counts but is within its allowance.
    bool marginal = false;  ///< Within the measuring uncertainty of a limit.
    std::optional<Place> place;
    std::optional<double> diameter_mm;
    std::optional<double> length_mm;
    std::optional<double> width_mm;
    Measure measure;
    std::string detail;  ///< What was seen, for a person: "column 17 never lights".
    std::string step;    ///< The step whose frame shows it, if one does.

    bool operator==(const Finding&) const = default;
};

struct NotJudged {
    int item = 0;  ///< 0 for an electrical test that the standard does not number.
    std::string reason;

    bool operator==(const NotJudged&) const = default;
};

/// What the camera measured, whether or not it is near a limit. What it could not measure is empty.
struct Figures {
    std::optional<double> contrast_ratio;
    std::optional<double> swing_share;       ///< Of the golden sample's.
    std::optional<double> uniformity_share;  ///< The backlight's dimmest zone over its brightest.
    std::optional<double> brightness_share;  ///< Of the golden sample's backlight.
    // These three are more the station's than the unit's.
    std::optional<double> lamp_share;  ///< The lamp's light off the glass, over the golden sample's.
    std::optional<double> blur_px;     ///< The sigma of a dot's edge.
    std::optional<double> pixel_mm;    ///< At the middle of the glass.

    bool operator==(const Figures&) const = default;
};

/// How far photographs tried the dots. One that was seen only one way may be stuck that way.
struct DotsTried {
    int dots = 0;
    int on = 0;
    int off = 0;
    int both_ways = 0;

    bool operator==(const DotsTried&) const = default;
};

/// All that is said of one unit.
struct Judgement {
    Verdict verdict = Verdict::retake;
    std::vector<Finding> findings;
    std::vector<NotJudged> not_judged;
    /// Each voltage and current that the fixture read, by its kind. Empty for a unit judged from pictures alone.
    std::vector<std::pair<Kind, Measure>> electrical;
    Figures figures;
    std::optional<DotsTried> dots_tried;  ///< Only from photographs: a bench's sequence tries every dot both ways.
    std::string retake_reason;            ///< What went wrong and what to fix.
    std::vector<std::string> notes;       ///< Of the station, not the unit: "dust on the optics".

    bool operator==(const Judgement&) const = default;
};

Judgement retake(std::string reason);

/// A finding of this kind with the item and level that the standard gives it: major where it gives none.
Finding charge(const Standard& standard, Kind kind, Measure measure, std::string detail);

/// A unit counts once, in the class of its worst defect.
Verdict verdict_of(const std::vector<Finding>& findings);

/// "0.41 mm", and with its bound "at most 0.3 mm".
std::string value_text(const Measure& measure);
std::string limit_text(const Measure& measure);

}  // namespace lcdqc
