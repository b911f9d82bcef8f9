#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "inspection/standard/judgement.hpp"

/// The start-of-shift check. The members' names are the store's JSON keys: add, but never rename.
namespace lcdqc::gauge {

// Each is well inside what gives a retake, so that a rig is put right before it spoils a test.
inline constexpr double most_lamp_drift = 0.15;
inline constexpr double most_focus_drift = 0.25;
inline constexpr double most_scale_drift = 0.01;

/// How far the rig has moved since its golden sample was taught, as shares. What could not be measured is empty.
struct Drift {
    std::optional<double> lamp;   ///< Above 0 is brighter,
    std::optional<double> focus;  ///< softer,
    std::optional<double> scale;  ///< and larger in the picture.
};

Drift drift_of(const Figures& good_unit, double golden_blur_px, double golden_pixel_mm);

/// A clock that nobody can set.
struct Uptime {
    std::string boot;  ///< Differs each time that the computer starts.
    std::int64_t seconds = 0;
};

/// What a check or a waiver holds for.
struct Term {
    int hours = 0;
    Uptime from;
};

struct Specimen {
    std::string serial;
    Judgement judgement;
};

enum class Shortfall { good_unit, bad_unit, lamp, focus, scale };
constexpr auto spellings(Shortfall /*tag*/) {
    return std::array{"good-unit", "bad-unit", "lamp", "focus", "scale"};
}

struct ShiftCheck {
    std::string module;
    std::string golden;  ///< Its evidence file.
    Specimen good;
    Specimen bad;
    int item = 0;  ///< What the bad unit is known to fail; 0 for any item that the camera judges.
    Drift drift;
    std::vector<Shortfall> shortfalls;
    Term term;

    [[nodiscard]] bool passed() const { return shortfalls.empty(); }
};

/// From the check's two judgements, its item and its drift.
std::vector<Shortfall> shortfalls_of(const ShiftCheck& check);

/// A supervisor lets the camera go on without a check that stands.
struct Waiver {
    std::string module;
    std::string reason;
    Term term;
};

}  // namespace lcdqc::gauge
