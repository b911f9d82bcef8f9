#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "inspection/standard/readings.hpp"

/// What a gauge study saw. The members' names are the store's JSON keys: add, but never rename.
namespace lcdqc::gauge {

/// Of several marks of a kind, the largest counts.
enum class Quantity { spot, bubble, line_length, line_width, contrast, swing, uniformity };
constexpr auto spellings(Quantity /*tag*/) {
    return std::array{"spot_mm",        "bubble_mm",     "line_length_mm",    "line_width_mm",
                      "contrast_ratio", "swing_percent", "uniformity_percent"};
}

using Values = std::map<Quantity, double>;

Values values_of(const Judgement& judgement);

/// The width of the range that a good unit may have each quantity in. A size's runs from nothing to its limit.
Values tolerances_of(const Limits& limits, double golden_contrast_ratio);

/// A unit whose verdict is known by other means.
struct Reference {
    std::string serial;
    bool good = true;
    int item = 0;  ///< What a bad one fails; 0 if that is not stated.
    Values known;
    bool marginal = false;  ///< Its true size is within the station's stated uncertainty of a limit.
    std::string note;
};

/// What a faultless camera would read of a unit with these values.
Readings readings_of(const Values& known);

/// Whether an error within the station's stated uncertainty could turn the verdict of a unit that is truly so.
bool is_marginal(Readings truth, const Uncertainty& uncertainty, const Glass& glass, const Standard& standard);

/// One seating of one reference.
struct Run {
    int reference = 0;  ///< Its place among the study's references,
    int by = 0;         ///< and its operator's.
    Verdict verdict = Verdict::retake;
    bool flagged = false;    ///< It had a marginal finding, so a person would have been asked to look.
    std::vector<int> items;  ///< Those that it failed.
    Values measured;
    std::string retake_reason;
};

Run run_of(int reference, int by, const Judgement& judgement);

enum class Origin { bench, captures, virtual_bench };
constexpr auto spellings(Origin /*tag*/) {
    return std::array{"bench", "captures", "virtual"};
}

/// `conditional` meets every limit, but with too few units to prove it or with a gauge R&R over its aim.
enum class Outcome { qualified, conditional, failed };
constexpr auto spellings(Outcome /*tag*/) {
    return std::array{"qualified", "conditional", "failed"};
}

struct Study {
    std::string module;
    std::string standard;
    std::string golden;  ///< Its evidence file.
    double pixel_mm = 0;
    Origin origin = Origin::bench;
    bool simulated = false;
    std::uint32_t seed = 0;  ///< Of the order of seating, and of the virtual bench's units.
    std::vector<std::string> operators;
    std::vector<Reference> references;
    std::vector<Run> runs;  ///< In the order made, retakes too.
    Values tolerances;
    std::vector<int> not_judged;  ///< The camera's items that this rig cannot judge, and the study does not vouch for.
    Outcome outcome = Outcome::failed;
};

}  // namespace lcdqc::gauge
