#include "station/bench/first_contact.hpp"

#include <fmt/format.h>

#include <cmath>

#include "fixtures/drivers/st7571.hpp"
#include "station/bench/sighting.hpp"
#include "station/cycle/measure.hpp"

namespace lcdqc {
namespace {

/// A few dead dots do not make the wiring wrong; any wrong key spoils a large part of the picture.
constexpr double right_picture_share = 0.05;
constexpr double upside_down_degrees = 135;
/// Further than this from the formula, the rails are more likely missing than mis-set.
constexpr double believable_gain = 1.3;

std::string remedy_for(const Module& module, const std::vector<std::string>& keys) {
    return fmt::format("set {} under [controller] in your copy of {}'s file", fmt::join(keys, ", "), module.model);
}

std::vector<std::string> changed_keys(const Wiring& from, const Wiring& to) {
    std::vector<std::string> keys;
    const auto note = [&](const char* key, auto Wiring::*setting) {
        if (from.*setting != to.*setting) {
            keys.push_back(fmt::format("{} = {}", key, to.*setting));
        }
    };
    note("mirror_columns", &Wiring::mirror_columns);
    note("mirror_rows", &Wiring::mirror_rows);
    note("swap_chips", &Wiring::swap_chips);
    note("swap_grey_planes", &Wiring::swap_grey_planes);
    note("first_glyph_code", &Wiring::first_glyph_code);
    return keys;
}

/// Mirrored rows are mirrored columns turned half round, and the search finds a picture either way up.
std::vector<Wiring> candidates(const Electrical& electrical) {
    std::vector wirings{electrical.wiring};
    if (electrical.chip == Chip::sbn1661g || electrical.chip == Chip::gmru20x4) {
        auto& other = wirings.emplace_back(electrical.wiring);
        other.swap_chips = other.swap_chips != (electrical.chip == Chip::sbn1661g);
        other.first_glyph_code ^= electrical.chip == Chip::gmru20x4 ? 1 : 0;
    }
    for (auto wiring : std::vector(wirings)) {
        wiring.mirror_columns = !wiring.mirror_columns;
        wirings.push_back(wiring);
    }
    return wirings;
}

bool greys_are_swapped(UnitUnderTest& unit, const Aim& found) {
    const auto light = light_of_levels(light_of_dots(photograph_step(unit, Purpose::greys), found),
                                       step_for(unit.glass(), Purpose::greys).dots, unit.glass().levels);
    return (light.at(2) - light.at(1)) * (light.back() - light.front()) < 0;
}

/// The setting whose voltage is nearest, keeping the ratio if it can reach.
Regulator tuned(Regulator regulator, double formula_v) {
    const auto miss = [&](const Regulator& setting) {
        constexpr double other_ratio_v = 0.1;
        return std::abs(St7571::expected_drive_v(setting.ratio, setting.volume) - formula_v) +
               (setting.ratio != regulator.ratio ? other_ratio_v : 0);
    };
    auto best = regulator;
    for (int ratio = 0; ratio <= St7571::max_ratio; ++ratio) {
        for (int volume = 0; volume <= St7571::max_volume; ++volume) {
            if (const Regulator setting{ratio, volume, regulator.measured_to_xv0}; miss(setting) < miss(best)) {
                best = setting;
            }
        }
    }
    return best;
}

}  // namespace

Check settle_regulator(Bench& bench, Module& module) {
    UnitUnderTest unit(bench, module, bench.exposures);
    unit.show(step_for(module.glass, Purpose::all_off));
    const double to_vss = bench.fixture->measure(wire::Input::drive_voltage);
    const double to_xv0 = to_vss - bench.fixture->measure(wire::Input::negative_drive_voltage);
    const auto detail = fmt::format("V0 - VSS is {:.2f} V and V0 - XV0 is {:.2f} V", to_vss, to_xv0);

    const auto range = module.electrical->drive.value();
    auto& regulator = module.electrical->regulator;
    const auto before = regulator;
    const double formula_v = St7571::expected_drive_v(before.ratio, before.volume);
    const bool split = std::abs(to_xv0 - formula_v) < std::abs(to_vss - formula_v);
    const double drive_v = split ? to_xv0 : to_vss;
    if (drive_v > formula_v * believable_gain || drive_v < formula_v / believable_gain) {
        return Check::failed("drive voltage", detail,
                             "check the bus wires, the PS and C68 straps and the rails' capacitors");
    }
    regulator.measured_to_xv0 = split;
    std::vector<std::string> keys;
    if (split != before.measured_to_xv0) {
        keys.push_back(fmt::format("drive_measured_to = \"{}\"", split ? "xv0" : "vss"));
    }
    if (drive_v < range.min_v || drive_v > range.max_v) {
        regulator = tuned(regulator, formula_v * range.typical_v / drive_v);
        keys.push_back(fmt::format("regulator_ratio = {}, electronic_volume = {}", regulator.ratio, regulator.volume));
    }
    return keys.empty() ? Check::ok("drive voltage", detail)
                        : Check::failed("drive voltage", detail, remedy_for(module, keys));
}

WiringTrial settle_wiring(Bench& bench, Module& module) {
    auto& wiring = module.electrical->wiring;
    const auto catalog = wiring;
    const auto dots = module.glass.rows() * module.glass.columns();
    for (const auto& candidate : candidates(*module.electrical)) {
        wiring = candidate;
        UnitUnderTest unit(bench, module, bench.exposures);
        auto found = find_glass(unit);
        if (!found || static_cast<double>(found->differences.size()) > right_picture_share * dots) {
            continue;
        }
        if (module.glass.levels > 2 && greys_are_swapped(unit, *found)) {
            wiring.swap_grey_planes = !wiring.swap_grey_planes;
        }
        auto upright = wiring;
        const bool upside_down = std::abs(found->turn_degrees) > upside_down_degrees;
        upright.mirror_columns = upright.mirror_columns != upside_down;
        upright.mirror_rows = upright.mirror_rows != upside_down;
        const auto remedy = remedy_for(module, changed_keys(catalog, upright));
        if (wiring != catalog) {
            return {Check::failed("wiring", "the picture is right only with other settings than the catalog's", remedy),
                    found};
        }
        if (upside_down) {
            return {
                Check::warning("wiring", "the picture is upside down", "unless the camera is mounted so, " + remedy),
                found};
        }
        return {Check::ok("wiring",
                          fmt::format("{} of {} dots show what was sent", dots - std::ssize(found->differences), dots)),
                found};
    }
    wiring = catalog;
    return {Check::failed(
        "wiring", "the camera finds the pattern under no setting",
        "see that the whole glass is in the frame and in focus, and compare the adapter with `lcdqc fixture pins`")};
}

}  // namespace lcdqc
