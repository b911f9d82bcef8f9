#include "station/catalog/standard_file.hpp"

#include <fmt/format.h>

#include "station/catalog/toml_table.hpp"

namespace lcdqc {
namespace {

constexpr double max_mm = 500;
constexpr int max_allowed = 1000;

double share(const TomlTable& table, std::string_view percent_key) {
    return table.number(percent_key, 0, 100) / 100;
}

RoundRule read_round_rule(const TomlTable& table) {
    RoundRule rule{.ignore_mm = table.number("ignore_mm", 0.01, max_mm),
                   .spacing_mm = table.number("spacing_mm", 0, max_mm)};
    for (const auto& band : table.tables("bands")) {
        const double below_mm = rule.bands.empty() ? rule.ignore_mm : rule.bands.back().up_to_mm;
        rule.bands.push_back({band.number("up_to_mm", 0, max_mm), band.whole_number("allowed", 0, max_allowed)});
        if (rule.bands.back().up_to_mm <= below_mm) {
            band.refuse("up_to_mm", fmt::format("must be above the {} mm before it", below_mm));
        }
    }
    return rule;
}

LineRule read_line_rule(const TomlTable& table) {
    LineRule rule{.ignore_width_mm = table.number("ignore_width_mm", 0.001, max_mm),
                  .min_aspect = table.number("min_aspect", 1, 100)};
    for (const auto& band : table.tables("bands")) {
        rule.bands.push_back({band.number("length_mm", 0, max_mm),
                              band.number("width_mm", rule.ignore_width_mm, max_mm),
                              band.whole_number("allowed", 0, max_allowed)});
    }
    return rule;
}

Limits read_limits(const TomlTable& table) {
    return {.spot = read_round_rule(table.table("spot")),
            .bubble = read_round_rule(table.table("bubble")),
            .line = read_line_rule(table.table("line")),
            .background_color_uv = table.number("background_color_uv", 0, 1),
            .blotch_share = share(table, "blotch_percent"),
            .broken_line_dots = table.whole_number("broken_line_dots", 2, max_allowed),
            .crosstalk_share = share(table, "crosstalk_percent"),
            .min_contrast_ratio = table.number("min_contrast_ratio", 1, 1000),
            .swing_drift_share = share(table, "swing_drift_percent"),
            .min_grey_step_share = share(table, "min_grey_step_percent"),
            .min_uniformity_share = share(table, "min_uniformity_percent"),
            .zone_color_uv = table.number("zone_color_uv", 0, 1),
            .min_brightness_share = share(table, "min_brightness_percent"),
            .backlight_color_uv = table.number("backlight_color_uv", 0, 1)};
}

Item read_item(const TomlTable& table, const Standard& so_far) {
    Item item{.number = table.whole_number("number", 1, 999),
              .title = table.text("title"),
              .title_zh = table.has("title_zh") ? table.text("title_zh") : table.text("title"),
              .level = table.choice<Level>("level", {{"minor", Level::minor}, {"major", Level::major}}),
              .method = table.choice<Method>("method", {{"camera", Method::camera},
                                                        {"fixture", Method::fixture},
                                                        {"eye", Method::eye},
                                                        {"not-applicable", Method::not_applicable}})};
    if (so_far.item_numbered(item.number) != nullptr) {
        table.refuse("number", "is used by an earlier item");
    }
    if (item.method != Method::camera && item.method != Method::fixture) {
        return item;
    }
    for (const auto& name : table.texts("kinds")) {
        const auto kind = kind_named(name);
        if (!kind || so_far.item_for(*kind) != nullptr) {
            table.refuse("kinds",
                         fmt::format("\"{}\" {}", name, kind ? "belongs to an earlier item" : "is no known kind"));
        }
        item.kinds.push_back(*kind);
    }
    if (item.kinds.empty()) {
        table.refuse("kinds", "is empty, so the item would never be judged");
    }
    return item;
}

}  // namespace

Standard parse_standard(std::string_view toml, const std::string& file) {
    const auto root = TomlTable::parse(toml, file);
    const auto head = root.table("standard");
    const auto sampling = root.table("sampling");
    Standard standard{.name = head.text("name"),
                      .title = head.has("title") ? head.text("title") : "",
                      .inspection_level = sampling.text("level"),
                      .major_aql = sampling.number("major_aql", 0.01, 1000),
                      .minor_aql = sampling.number("minor_aql", 0.01, 1000),
                      .limits = read_limits(root.table("limits"))};
    for (const auto& item : root.tables("item")) {
        standard.items.push_back(read_item(item, standard));
    }
    for (auto kind = Kind{}; is_optical(kind); kind = static_cast<Kind>(static_cast<int>(kind) + 1)) {
        if (standard.item_for(kind) == nullptr) {
            root.refuse("item", fmt::format("no item takes the kind \"{}\"", name_of(kind)));
        }
    }
    root.refuse_unread_keys();
    return standard;
}

}  // namespace lcdqc
