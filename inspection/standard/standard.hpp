#pragma once

#include <string>
#include <vector>

#include "inspection/standard/kind.hpp"

namespace lcdqc {

/// Who judges an item.
enum class Method { camera, fixture, eye, not_applicable };

/// One numbered row of an inspection standard.
struct Item {
    int number = 0;
    std::string title;
    std::string title_zh;  ///< Traditional Chinese.
    Level level = Level::minor;
    Method method = Method::eye;
    std::vector<Kind> kinds;  ///< The findings that are charged to it.
};

/// Spots or bubbles: those up to `ignore_mm` do not count, and one larger than every band rejects.
struct RoundRule {
    struct Band {
        double up_to_mm = 0;
        int allowed = 0;
    };
    double ignore_mm = 0;
    std::vector<Band> bands;  ///< Smallest first.
    double spacing_mm = 0;    ///< Two that count and are closer than this reject.
};

/// A line belongs to the first band that it fits, and one that fits none rejects.
struct LineRule {
    struct Band {
        double length_mm = 0;
        double width_mm = 0;
        int allowed = 0;
    };
    double ignore_width_mm = 0;
    double min_aspect = 0;  ///< A mark this many times as long as wide is a line.
    std::vector<Band> bands;
};

/// Shares are fractions, not percentages. Colour differences are distances in CIE 1976 u'v'.
struct Limits {
    RoundRule spot;
    RoundRule bubble;
    LineRule line;
    double background_color_uv = 0;
    double blotch_share = 0;
    int broken_line_dots = 0;
    double crosstalk_share = 0;
    double min_contrast_ratio = 0;
    double swing_drift_share = 0;
    double min_grey_step_share = 0;
    double min_uniformity_share = 0;
    double zone_color_uv = 0;
    double min_brightness_share = 0;
    double backlight_color_uv = 0;
};

struct Standard {
    std::string name;
    std::string title;
    std::string inspection_level;  ///< Of Z1.4: "II".
    double major_aql = 0;
    double minor_aql = 0;
    std::vector<Item> items;
    Limits limits;

    /// Null where the standard has no such item.
    [[nodiscard]] const Item* item_numbered(int number) const;
    [[nodiscard]] const Item* item_for(Kind kind) const;
};

}  // namespace lcdqc
