#include "station/bench/doctor.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "station/bench/camera_checks.hpp"
#include "station/bench/first_contact.hpp"
#include "station/cycle/cycle.hpp"
#include "station/cycle/judge_readings.hpp"
#include "station/cycle/measure.hpp"
#include "station/files/golden_file.hpp"

namespace lcdqc {
namespace {

/// A year of lots with their pictures is some gigabytes.
constexpr double low_disk_gb = 2;
constexpr double full_disk_gb = 0.2;

class Examination {
public:
    Checks checks;

    /// Runs `look` only if `ready`. Returns whether it ran and found nothing that stops the next.
    template <typename Look>
    bool add(const char* name, bool ready, Look look) {
        try {
            checks.push_back(ready ? look()
                                   : Check{name, Check::State::skipped, "not checked until the above is mended"});
            return ready;
        } catch (const StationFault& fault) {
            checks.push_back(Check::from_fault(name, fault.what()));
        } catch (const std::invalid_argument& refusal) {
            checks.push_back(Check::from_fault(name, refusal.what()));
        } catch (const OverCurrent& fault) {
            checks.push_back(
                Check::failed(name, fault.what(), "look for a short, or a module seated the wrong way round"));
        }
        return false;
    }

    [[nodiscard]] bool all_passed() const {
        return std::ranges::count(checks, Check::State::failed, &Check::state) == 0;
    }
};

Check check_firmware(const FixtureIdentity& identity, bool simulated) {
    const auto detail = fmt::format("{}, protocol {}", identity.firmware, wire::protocol_version);
    return simulated || identity.firmware == LCDQC_VERSION
               ? Check::ok("firmware", detail)
               : Check::warning("firmware", detail + ", where this program is " LCDQC_VERSION,
                                "run `lcdqc fixture flash`");
}

Check check_readings(Bench& bench, const Module& module, const Standard& standard) {
    UnitUnderTest unit(bench, module, bench.exposures);
    const auto readings = measure_electrical(unit);
    auto detail = fmt::format("supply {:.2f} V, {:.2f} mA", readings.supply_v, readings.supply_ma);
    if (readings.drive_v) {
        detail += fmt::format(", drive {:.2f} V", *readings.drive_v);
    }
    if (readings.backlight_v && readings.backlight_ma) {
        detail += fmt::format(", backlight {:.2f} V, {:.1f} mA", *readings.backlight_v, *readings.backlight_ma);
    }
    Judgement judgement;
    judge_readings(readings, unit.electrical(), readings.supply_ma, standard, judgement);
    for (const auto& finding : judgement.findings) {
        detail += ": " + finding.detail;
    }
    return judgement.findings.empty()
               ? Check::ok("electrical", detail)
               : Check::failed("electrical", detail,
                               "try another unit, and compare the adapter with `lcdqc fixture pins`");
}

Check check_golden(Bench& bench, const Module& module, const Standard& standard, const std::filesystem::path& file) {
    const auto judgement =
        inspect_unit(bench, make_recipe(module, standard, read_golden_file(file))).inspection.judgement;
    if (judgement.verdict == Verdict::pass) {
        return Check::ok("golden sample", "the seated unit passes against it");
    }
    const auto fault = std::ranges::find(judgement.findings, true, &Finding::rejects);
    return Check::failed("golden sample",
                         "the seated unit does not pass: " +
                             (fault != judgement.findings.end() ? fault->detail : judgement.retake_reason),
                         "if the unit is good, the rig has changed: teach again with `lcdqc golden`");
}

}  // namespace

Checks examine_host(const std::filesystem::path& store) {
    std::error_code error;
    auto folder = std::filesystem::absolute(store).parent_path();
    while (!std::filesystem::exists(folder, error) && folder.has_relative_path()) {
        folder = folder.parent_path();
    }
    const bool writable = std::filesystem::is_directory(folder, error) && access(folder.c_str(), W_OK | X_OK) == 0 &&
                          (!std::filesystem::exists(store, error) || access(store.c_str(), R_OK | W_OK) == 0);
    const auto space = std::filesystem::space(folder, error);
    const double free_gb = error ? 0 : static_cast<double>(space.available) / 1e9;
    const auto room = fmt::format("{:.1f} GB free in {}", free_gb, folder.string());
    constexpr auto make_room = "free some space, or name another store with --db";
    return {writable ? Check::ok("permissions", fmt::format("{} can be written", store.string()))
                     : Check::failed("permissions", fmt::format("{} cannot be written", store.string()),
                                     "change its owner, or name another store with --db"),
            free_gb < full_disk_gb  ? Check::failed("disk", room, make_room)
            : free_gb < low_disk_gb ? Check::warning("disk", room, make_room)
                                    : Check::ok("disk", room)};
}

Checks examine_bench(Bench bench, Module module, const Standard& standard,
                     const std::optional<std::filesystem::path>& golden_file) {
    Examination exam;
    FixtureIdentity identity;
    const bool linked = exam.add("fixture", true, [&] {
        identity = bench.fixture->connect();
        return Check::ok("fixture", "it answers");
    });
    exam.add("firmware", linked, [&] { return check_firmware(identity, bench.simulated()); });
    const bool fitted = exam.add("adapter", linked, [&] {
        const UnitUnderTest unit(bench, module, bench.exposures);
        return Check::ok("adapter", fmt::format("number {}", identity.adapter));
    });
    const bool seeing = exam.add("camera", true, [&] {
        bench.camera->ask_through(bench.prompt);
        bench.camera->apply(bench.exposures.lamp);
        const auto image = bench.camera->grab(bench.clock->now()).develop();
        return Check::ok("camera", fmt::format("{}, {} x {} pixels, {}", bench.camera->name(), image.cols, image.rows,
                                               image.channels() == 1 ? "monochrome" : "colour"));
    });

    // From here on each check works with what those before it found to be right, so one run names every key.
    bool ready = fitted && seeing;
    if (electrical_of(module).chip == Chip::st7571) {
        ready = exam.add("drive voltage", ready, [&] { return settle_regulator(bench, module); });
    }
    ready = exam.add("exposure", ready, [&] {
        UnitUnderTest unit(bench, module, bench.exposures);
        auto check = check_exposure(unit);
        bench.exposures = unit.exposures();
        return check;
    });
    const auto on_unit = [&](auto look) {
        return [&, look] {
            UnitUnderTest unit(bench, module, bench.exposures);
            return look(unit);
        };
    };
    exam.add("camera settings", ready, on_unit(check_linearity));
    exam.add("electrical", ready, [&] { return check_readings(bench, module, standard); });
    std::optional<Aim> found;
    exam.add("wiring", ready, [&] {
        auto trial = settle_wiring(bench, module);
        found = std::move(trial.found);
        return trial.check;
    });
    exam.add("contrast", found.has_value(),
             on_unit([&](UnitUnderTest& unit) { return check_contrast(unit, *found, standard); }));
    exam.add("focus", found.has_value(), on_unit([&](UnitUnderTest& unit) { return check_focus(unit, *found); }));
    exam.add("resolution", found.has_value(), [&] { return check_resolution(*found, standard); });
    exam.add("golden sample", exam.all_passed(), [&] {
        return golden_file ? check_golden(bench, module, standard, *golden_file)
                           : Check::warning("golden sample", "none was named",
                                            "teach one with `lcdqc golden`, and name it with --golden");
    });
    return exam.checks;
}

}  // namespace lcdqc
